% A problem in each dialect.
tff(logic_of_it, logic, $modal == [$modalities == $modal_system_T]).
tff(p_type, type, p: $o).
tff(one, axiom, {$box(#a)} @ (p => {$dia} @ (~q))).
qmf(two, axiom, (#box : (p & q)) <=> (#dia(b) : 'a name')).
fof(three, conjecture, (p <~> q) ~| (p ~& $true) <= $false, file('x', y)).
cnf(four, negated_conjecture, p | ~q). /* a comment */
