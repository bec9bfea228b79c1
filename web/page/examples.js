// One click each. The fields are those of the form.

export const EXAMPLES = [
  {
    title: "Transitivity across the logics",
    source: "Axiom 4",
    state: { logic: "all", quantifier: "forall", formula: "□p → □□p" },
  },
  {
    title: "Where Löb’s axiom holds in K",
    source: "Axiom gl",
    state: { logic: "k", formula: "□(□p → p) → □p" },
  },
  {
    title: "A definition with p hidden",
    source: "Jibladze, in Férée et al., JFLA 2025",
    state: { logic: "il", formula: "r ↔ ((p → q) ∨ ((p → q) → q))" },
  },
  {
    title: "Double negation as a quantifier",
    source: "Kocsis, in Férée et al., JFLA 2025",
    state: { logic: "il", formula: "(¬p → q) ∧ (¬¬p → q)" },
  },
  {
    title: "Forgetting a concept name in ALC",
    source: "Multi-modal K",
    state: { logic: "k", quantifier: "exists", variables: "Doctor", formula: "⟨child⟩Doctor ∧ [child](Doctor → Rich)" },
  },
  {
    title: "Löb’s axiom, derived",
    source: "In the calculus GLS",
    state: { task: "prove", logic: "gl", formula: "□(□p → p) → □p" },
  },
  {
    title: "A countermodel in iSL",
    source: "The box does not distribute over ∨",
    state: { task: "prove", logic: "isl", formula: "□(p ∨ q) → (□p ∨ □q)" },
  },
  {
    title: "Belief need not be true",
    source: "A countermodel in KD45",
    state: { task: "prove", logic: "kd45", formula: "(□p ∧ ◇q ∧ ◇¬q) → p" },
  },
  {
    title: "Excluded middle at the last worlds",
    source: "In KM the answer needs a box",
    state: { logic: "km", quantifier: "forall", formula: "p ∨ ¬p" },
  },
  {
    title: "Strongest and weakest interpolant",
    source: "Craig interpolation in K",
    state: { task: "craig", logic: "k", formula: "□(p ∧ q) ∧ ◇(p → r)", conclusion: "◇(q ∨ r ∨ s)" },
  },
  {
    title: "Gödel’s sentence is consistency",
    source: "A fixed point of GL",
    state: { task: "fixpoint", logic: "gl", formula: "¬□p" },
  },
  {
    title: "A view of a small terminology",
    source: "Forgetting in ALC, with global axioms",
    state: {
      task: "forget",
      remove: "Mozzarella\nVegetarian",
      theory: [
        "Margherita -> Pizza & <topping>Mozzarella",
        "Margherita -> [topping](Mozzarella | Tomato)",
        "Mozzarella -> Cheese",
        "Cheese | Tomato -> ~Meat",
        "Pizza & [topping]~Meat -> Vegetarian",
        "Vegetarian -> Meatless",
      ].join("\n"),
    },
  },
  {
    title: "A slim of an anatomy",
    source: "Keeping some terms of an OBO file",
    state: {
      task: "forget",
      mode: "keep",
      kind: "slim",
      remove: ["X_1", "X_2", "X_3", "X_5", "X_6", "X_7", "BFO_0000050"].map((id) => `http://purl.obolibrary.org/obo/${id}`).join("\n"),
      theory: [
        "[Term]\nid: X:1\nname: body",
        "[Term]\nid: X:2\nname: limb\nrelationship: part_of X:1",
        "[Term]\nid: X:3\nname: arm\nis_a: X:2",
        "[Term]\nid: X:4\nname: hand\nrelationship: part_of X:3",
        "[Term]\nid: X:5\nname: digit",
        "[Term]\nid: X:6\nname: finger\nis_a: X:5\nrelationship: part_of X:4",
        "[Term]\nid: X:7\nname: thumb\nis_a: X:6",
        "[Typedef]\nid: part_of\nname: part of\nxref: BFO:0000050\nis_transitive: true",
      ].join("\n\n"),
    },
  },
];
