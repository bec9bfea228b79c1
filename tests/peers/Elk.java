// Asks ELK which edges a view has lost, for the tests and the benchmark report. It works with OWLAPI 4 and 5.
//
// An edge is `A SubClassOf B` or `A SubClassOf r some B`, where the names are in both files. Each line of
// standard input is "edges", an ontology and its view, with tabs between them. The reply has these lines,
// and ends in an empty one:
//   "= EDGES LOST GAINED MODULE"   the edges of the ontology, and the logical axioms of its module
//   "~ LOAD EXTRACT CLASSIFY"      the seconds for loading the ontology, and for making and classifying the module
//   "< ..." or "> ..."             a few of the edges that only the ontology has, or only the view
// A request that fails gets one line that starts with "!". Imports are never fetched.

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.*;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;
import uk.ac.manchester.cs.owlapi.modularity.*;

public class Elk {
    static final int SHOWN = 5;
    // The last ontology stays loaded, as several views of it are compared in a row.
    static String loadedKey = "";
    static OWLOntology loaded;
    static double loading;

    public static void main(String[] arguments) throws IOException {
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
        System.setOut(System.err);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = in.readLine()) != null; ) {
            String[] fields = line.split("\t");
            try {
                compare(fields[1], fields[2]).forEach(out::println);
            } catch (Exception | OutOfMemoryError error) {
                out.println("! " + error.toString().replace("\n", " "));
            }
            out.println();
            out.flush();
        }
    }

    static List<String> compare(String input, String output) throws Exception {
        String key = input + Arrays.hashCode(java.nio.file.Files.readAllBytes(new File(input).toPath()));
        long start = System.nanoTime();
        if (!key.equals(loadedKey)) {
            loaded = load(input);
            loadedKey = key;
            loading = since(start);
        }
        OWLOntology view = load(output);
        Set<OWLClass> classes = new TreeSet<>(view.getClassesInSignature());
        classes.removeIf(it -> it.isBuiltIn() || !loaded.containsEntityInSignature(it));
        Set<OWLObjectProperty> roles = new TreeSet<>(view.getObjectPropertiesInSignature());
        roles.removeIf(it -> it.isBuiltIn());
        Set<OWLEntity> signature = new HashSet<>(classes);
        signature.addAll(roles);

        start = System.nanoTime();
        Set<OWLAxiom> module = new HashSet<>(
            new SyntacticLocalityModuleExtractor(loaded.getOWLOntologyManager(), loaded, ModuleType.STAR).extract(signature));
        module.removeIf(it -> !it.isLogicalAxiom());
        double extracting = since(start);
        start = System.nanoTime();
        classified(module).dispose();
        double classifying = since(start);

        // Each `r some B` gets a name, so that classification finds the edges along r.
        OWLDataFactory factory = OWLManager.getOWLDataFactory();
        Set<OWLClass> targets = new HashSet<>(classes);
        Set<OWLAxiom> before = new HashSet<>(module), after = new HashSet<>(view.getLogicalAxioms());
        for (OWLClass filler : classes) {
            List<OWLAxiom> axioms = new ArrayList<>(List.of(factory.getOWLDeclarationAxiom(filler)));
            for (OWLObjectProperty role : roles) {
                OWLClass name = factory.getOWLClass(IRI.create("urn:some:" + role.getIRI() + "," + filler.getIRI()));
                axioms.add(factory.getOWLSubClassOfAxiom(factory.getOWLObjectSomeValuesFrom(role, filler), name));
                targets.add(name);
            }
            before.addAll(axioms);
            after.addAll(axioms);
        }
        OWLReasoner first = classified(before), second = classified(after);
        long[] counts = new long[3];
        List<String> reply = new ArrayList<>();
        for (OWLClass sub : classes) {
            Set<OWLClass> had = above(first, sub, targets), has = above(second, sub, targets);
            counts[0] += had.size();
            for (OWLClass sup : had) if (!has.contains(sup) && counts[1]++ < SHOWN) reply.add("< " + sub + " " + sup);
            for (OWLClass sup : has) if (!had.contains(sup) && counts[2]++ < SHOWN) reply.add("> " + sub + " " + sup);
        }
        first.dispose();
        second.dispose();
        reply.add(0, "= " + counts[0] + " " + counts[1] + " " + counts[2] + " " + module.size());
        reply.add(1, "~ " + loading + " " + extracting + " " + classifying);
        return reply;
    }

    static Set<OWLClass> above(OWLReasoner reasoner, OWLClass sub, Set<OWLClass> targets) {
        boolean isEmpty = !reasoner.isConsistent() || !reasoner.isSatisfiable(sub);
        Set<OWLClass> found = new HashSet<>(isEmpty ? targets : reasoner.getSuperClasses(sub, false).getFlattened());
        if (!isEmpty) found.addAll(reasoner.getEquivalentClasses(sub).getEntities());
        found.removeIf(it -> it.equals(sub) || !targets.contains(it));
        return found;
    }

    static OWLReasoner classified(Set<OWLAxiom> axioms) throws Exception {
        OWLReasoner reasoner = new ElkReasonerFactory().createReasoner(OWLManager.createOWLOntologyManager().createOntology(axioms));
        if (reasoner.isConsistent()) reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        return reasoner;
    }

    static double since(long start) {
        return (System.nanoTime() - start) / 1e9;
    }

    static OWLOntology load(String path) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        // Each import is led to an empty file.
        File empty = File.createTempFile("import", ".ofn");
        try (InputStream bytes = new BufferedInputStream(new FileInputStream(path))) {
            java.nio.file.Files.writeString(empty.toPath(), "Ontology()");
            manager.getIRIMappers().set((OWLOntologyIRIMapper) iri -> IRI.create(empty));
            OWLOntologyLoaderConfiguration settings =
                new OWLOntologyLoaderConfiguration().setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT);
            OWLDocumentFormat format = path.endsWith(".ofn") ? new FunctionalSyntaxDocumentFormat()
                : path.endsWith(".obo") ? new OBODocumentFormat() : new RDFXMLDocumentFormat();
            IRI base = IRI.create("http://unknown.invalid/");
            return manager.loadOntologyFromOntologyDocument(new StreamDocumentSource(bytes, base, format, null), settings);
        } finally {
            empty.delete();
        }
    }
}
