// Asks ELK which edges a view has lost, for the tests and the benchmark report. It works with OWLAPI 4 and 5.
//
// Each line of standard input is a request, an ontology and its view, with tabs between them. The names that
// count are those in both files. A reply ends in an empty line.
//   edges    "= EDGES LOST GAINED": how many axioms `A SubClassOf B` and `A SubClassOf r some B` ELK finds in
//            the ontology, only there, and only in the view. A few of the last two follow, after "<" and ">"
//   module   "= LOAD EXTRACT CLASSIFY AXIOMS": the seconds for loading the ontology, extracting its STAR module
//            for those names and classifying that, and the module's logical axioms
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
    // With more pairs of a class and a property than this, only the most used properties count.
    static final int MOST_PAIRS = 400_000;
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
                answer(fields[0], fields[1], fields[2]).forEach(out::println);
            } catch (Exception | OutOfMemoryError error) {
                out.println("! " + error.toString().replace("\n", " "));
            }
            out.println();
            out.flush();
        }
    }

    static List<String> answer(String request, String input, String output) throws Exception {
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
        return request.equals("module") ? module(classes, roles) : edges(view, classes, mostUsed(roles, MOST_PAIRS / (classes.size() + 1)));
    }

    static Set<OWLObjectProperty> mostUsed(Set<OWLObjectProperty> roles, int count) {
        Map<OWLObjectProperty, Integer> uses = new HashMap<>();
        loaded.getLogicalAxioms().forEach(axiom -> axiom.getObjectPropertiesInSignature().forEach(it -> uses.merge(it, 1, Integer::sum)));
        List<OWLObjectProperty> sorted = new ArrayList<>(roles);
        sorted.sort(Comparator.comparing(it -> -uses.getOrDefault(it, 0)));
        return new TreeSet<>(sorted.subList(0, Math.min(count, sorted.size())));
    }

    static List<String> module(Set<OWLClass> classes, Set<OWLObjectProperty> roles) throws Exception {
        Set<OWLEntity> signature = new HashSet<>(classes);
        signature.addAll(roles);
        long start = System.nanoTime();
        Set<OWLAxiom> module = new HashSet<>(
            new SyntacticLocalityModuleExtractor(OWLManager.createOWLOntologyManager(), loaded, ModuleType.STAR).extract(signature));
        module.removeIf(it -> !it.isLogicalAxiom());
        double extracting = since(start);
        start = System.nanoTime();
        classified(module).dispose();
        return List.of("= " + loading + " " + extracting + " " + since(start) + " " + module.size());
    }

    static List<String> edges(OWLOntology view, Set<OWLClass> classes, Set<OWLObjectProperty> roles) throws Exception {
        // Each `r some B` gets a name, so that classification finds the edges along r.
        OWLDataFactory factory = OWLManager.getOWLDataFactory();
        Set<OWLClass> targets = new HashSet<>(classes);
        Set<OWLAxiom> before = new HashSet<>(loaded.getLogicalAxioms()), after = new HashSet<>(view.getLogicalAxioms());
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
        reply.add(0, "= " + counts[0] + " " + counts[1] + " " + counts[2]);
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
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLOntology ontology = manager.createOntology();
        manager.addAxioms(ontology, axioms);
        OWLReasoner reasoner = new ElkReasonerFactory().createReasoner(ontology);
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
