#!/bin/sh
# Fail unless the compiled proofs of the given sources rest on nothing but Coq's logic.
set -eu
fail() { echo "Error: $*." >&2; exit 1; }
module() { echo "Proofs.${1%.v}" | tr / .; }

if grep -nwE 'Admitted|admit' "$@"; then fail "a proof is admitted"; fi

for folder in exchange relocate; do
  for claim in $(sed -n 's/^Definition \(claim_[a-z0-9_]*\).*/\1/p' $folder/Statement.v); do
    grep -q "^Theorem [a-z_]* : Statement\.$claim[ .]" $folder/Theorems.v ||
      fail "$folder/Theorems.v does not prove $claim"
  done
done

for file in */Theorems.v */Example.v; do
  echo "Require $(module "$file")."
  for name in $(sed -nE "s/^(Theorem|Example) (\w+).*/$(module "$file").\2/p" "$file"); do
    echo "Goal True. idtac \"Print Assumptions $name:\". Abort. Print Assumptions $name."
  done
done > build/Audit.v
coqtop -q -batch -Q build Proofs -l build/Audit.v > build/assumptions.txt
sed '/^Print/{N;s/\n/ /;}' build/assumptions.txt
closed=$(grep -cx 'Closed under the global context' build/assumptions.txt || true)
[ "$closed" -eq "$(grep -c Print build/Audit.v)" ] || fail "a theorem has an assumption"

# coqchk rechecks every file of ours, and takes Coq's own library as compiled. It then cannot see
# into ssrunder, a sealed module of that library, and lists its fields as axioms.
ours=$(for file; do echo -norec "$(module "$file")"; done)
coqchk -silent -o -Q build Proofs $ours > build/coqchk.txt 2>&1 ||
  { cat build/coqchk.txt; fail "coqchk rejects the proofs"; }
harmless='^ *$|^CONTEXT SUMMARY$|^=+$|Set is predicative$|: <none>$|^\* Axioms:$'
if grep -vE "$harmless|^ +Coq\.ssr\.ssrunder\." build/coqchk.txt; then
  fail "coqchk finds the assumptions above"
fi
echo "coqchk: $# files are accepted, with no axiom."
