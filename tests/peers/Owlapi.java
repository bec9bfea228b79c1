// Asks OWLAPI 4.5 and HermiT about ontology files, for the tests and the benchmark report.
//
// Each line of standard input is a request with tabs between its fields. Its reply ends in an empty line.
//   compare FILE FILE   "= N" for the N statements of the first, then "< ..." or "> ..." for each that only one has
//   convert FILE FILE   "done", once OWLAPI has written the first as the second
//   entails FILE FILE   "yes" or "no": whether the logical axioms of the second follow from the first
// A request that fails gets one line that starts with "!". Imports are never fetched.

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.stream.*;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.*;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.util.*;
import org.semanticweb.owlapi.vocab.OWLRDFVocabulary;

public class Owlapi {
    public static void main(String[] arguments) throws IOException {
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
        System.setOut(System.err);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = in.readLine()) != null; ) {
            String[] fields = line.split("\t");
            try {
                answer(fields[0], fields[1], fields[2]).forEach(out::println);
            } catch (Exception | StackOverflowError error) {
                out.println("! " + oneLine(error.toString()));
            }
            out.println();
            out.flush();
        }
    }

    static List<String> answer(String request, String first, String second) throws Exception {
        switch (request) {
            case "compare": return compare(first, second);
            case "entails": return entails(first, second);
            default:
                load(first).saveOntology(format(second), IRI.create(new File(second)));
                return List.of("done");
        }
    }

    static List<String> compare(String first, String second) throws Exception {
        Set<String> left = statements(load(first)), right = statements(load(second));
        List<String> reply = new ArrayList<>(List.of("= " + left.size()));
        left.stream().filter(it -> !right.contains(it)).forEach(it -> reply.add("< " + it));
        right.stream().filter(it -> !left.contains(it)).forEach(it -> reply.add("> " + it));
        return reply;
    }

    static List<String> entails(String premises, String conclusions) throws Exception {
        OWLOntology ontology = load(premises);
        Reasoner hermit = hermit(ontology);
        if (!hermit.isConsistent()) return List.of("yes");
        for (OWLAxiom axiom : load(conclusions).getLogicalAxioms()) {
            if (ontology.containsAxiomIgnoreAnnotations(axiom)) continue;
            Collection<OWLSubClassOfAxiom> inclusions =
                axiom instanceof OWLSubClassOfAxiom ? List.of((OWLSubClassOfAxiom) axiom)
                : axiom instanceof OWLSubClassOfAxiomShortCut ? List.of(((OWLSubClassOfAxiomShortCut) axiom).asOWLSubClassOfAxiom())
                : axiom instanceof OWLNaryClassAxiom ? ((OWLNaryClassAxiom) axiom).asOWLSubClassOfAxioms()
                : null;
            boolean follows = inclusions == null ? hermit.isEntailed(axiom) : inclusions.stream().noneMatch(it -> canFail(ontology, it));
            if (!follows) return List.of("no");
        }
        return List.of("yes");
    }

    // HermiT's own isEntailed can be wrong where a question has data ranges or transitive properties,
    // so a counterexample is asserted instead.
    static boolean canFail(OWLOntology ontology, OWLSubClassOfAxiom inclusion) {
        OWLOntologyManager manager = ontology.getOWLOntologyManager();
        OWLDataFactory factory = manager.getOWLDataFactory();
        OWLClassExpression against = factory.getOWLObjectIntersectionOf(inclusion.getSubClass(), inclusion.getSuperClass().getObjectComplementOf());
        OWLAxiom example = factory.getOWLClassAssertionAxiom(against, factory.getOWLAnonymousIndividual());
        manager.addAxiom(ontology, example);
        boolean isConsistent = hermit(ontology).isConsistent();
        manager.removeAxiom(ontology, example);
        return isConsistent;
    }

    static Reasoner hermit(OWLOntology ontology) {
        Configuration settings = new Configuration();
        settings.individualTaskTimeout = 20_000;
        return new Reasoner(settings, ontology);
    }

    static OWLOntology load(String path) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        // Each import is led to an empty file.
        File empty = File.createTempFile("import", ".ofn");
        try {
            java.nio.file.Files.writeString(empty.toPath(), "Ontology()");
            manager.getIRIMappers().set((OWLOntologyIRIMapper) iri -> IRI.create(empty));
            OWLOntologyLoaderConfiguration settings = new OWLOntologyLoaderConfiguration()
                .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT)
                .setMissingOntologyHeaderStrategy(OWLOntologyLoaderConfiguration.MissingOntologyHeaderStrategy.IMPORT_GRAPH);
            // With a stream, relative IRIs get the base that uniterp gives them.
            try (InputStream bytes = new FileInputStream(path)) {
                IRI base = IRI.create("http://unknown.invalid/");
                return manager.loadOntologyFromOntologyDocument(new StreamDocumentSource(bytes, base, format(path), null), settings);
            }
        } finally {
            empty.delete();
        }
    }

    // Left to guess, OWLAPI takes nearly any broken file for OBO.
    static OWLDocumentFormat format(String path) throws IOException {
        switch (path.substring(path.lastIndexOf('.') + 1)) {
            case "ofn": return new FunctionalSyntaxDocumentFormat();
            case "owx": return new OWLXMLDocumentFormat();
            case "ttl": return new RioTurtleDocumentFormat();
            case "nt": return new NTriplesDocumentFormat();
            case "omn": return new ManchesterSyntaxDocumentFormat();
            case "obo": return new OBODocumentFormat();
            default: return new RDFXMLDocumentFormat();
        }
    }

    // The header and the axioms. A bare declaration of what is used anyway says nothing, and is left out.
    static Set<String> statements(OWLOntology ontology) {
        Set<String> lines = new TreeSet<>();
        OWLOntologyID id = ontology.getOntologyID();
        lines.add("Ontology(" + id.getOntologyIRI().orNull() + " " + id.getVersionIRI().orNull() + ")");
        ontology.getImportsDeclarations().forEach(it -> lines.add("Import(" + it.getIRI() + ")"));
        ontology.getAnnotations().forEach(it -> lines.add(oneLine(annotations(Set.of(it)))));
        Set<OWLEntity> used = new HashSet<>();
        lines.remove("");
        ontology.getAnnotations().forEach(it -> used.addAll(it.getSignature()));
        for (OWLAxiom axiom : ontology.getAxioms()) {
            if (!(axiom instanceof OWLDeclarationAxiom) || axiom.isAnnotated()) {
                used.addAll(axiom.getSignature());
                lines.add(oneLine(normalised(axiom.getAxiomWithoutAnnotations(), ontology) + annotations(axiom.getAnnotations())));
            }
        }
        ontology.getAxioms(AxiomType.DECLARATION).stream()
            .filter(it -> !used.contains(it.getEntity()) && !it.getEntity().getIRI().isReservedVocabulary())
            .forEach(it -> lines.add(oneLine(it.toString())));
        return lines;
    }

    // An intersection or union of one class is that class, as OWLAPI's own writers put it.
    // RDF 1.1 makes a plain literal a string, which changes its place in a sorted list.
    static OWLAxiom normalised(OWLAxiom axiom, OWLOntology ontology) {
        boolean isNormal = axiom.getNestedClassExpressions().stream().noneMatch(Owlapi::hasLoneOperand)
            && !(axiom.isLogicalAxiom() && axiom.toString().matches("(?s).*Data(One|Union|Intersection)Of.*"));
        if (isNormal) return axiom;
        OWLDataFactory factory = ontology.getOWLOntologyManager().getOWLDataFactory();
        return new OWLObjectDuplicator(factory) {
            @Override public void visit(OWLObjectIntersectionOf it) {
                if (hasLoneOperand(it)) it.getOperandsAsList().get(0).accept(this); else super.visit(it);
            }
            @Override public void visit(OWLObjectUnionOf it) {
                if (hasLoneOperand(it)) it.getOperandsAsList().get(0).accept(this); else super.visit(it);
            }
            @Override public void visit(OWLDataIntersectionOf it) {
                if (it.getOperands().size() == 1) it.getOperands().iterator().next().accept(this); else super.visit(it);
            }
            @Override public void visit(OWLDataUnionOf it) {
                if (it.getOperands().size() == 1) it.getOperands().iterator().next().accept(this); else super.visit(it);
            }
            @Override public void visit(OWLLiteral it) {
                setLastObject(it.isRDFPlainLiteral() && !it.hasLang() ? factory.getOWLLiteral(it.getLiteral()) : it);
            }
        }.duplicateObject(axiom);
    }

    static boolean hasLoneOperand(OWLClassExpression it) {
        return it instanceof OWLNaryBooleanClassExpression && ((OWLNaryBooleanClassExpression) it).getOperands().size() == 1;
    }

    static String annotations(Set<OWLAnnotation> all) {
        // OWLAPI takes the rdf:type of some nodes that bear annotations for an annotation too.
        return all.stream()
            .filter(it -> !it.getProperty().getIRI().equals(OWLRDFVocabulary.RDF_TYPE.getIRI()))
            .map(it -> plain(" Annotation(" + it.getProperty() + " " + new SimpleRenderer().render(it.getValue()) + annotations(it.getAnnotations()) + ")"))
            .sorted()
            .collect(Collectors.joining());
    }

    // OWLAPI gives anonymous individuals new names each time.
    static String plain(String text) {
        return text.replaceAll("_:genid[-\\w]*", "_:").replace("\"^^xsd:string", "\"");
    }

    static String oneLine(String text) {
        return plain(text).replace("\n", "\\n").replace("\r", "\\r");
    }
}
