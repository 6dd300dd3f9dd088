"""For each trusted file: the tests that guard it, and small edits that make it wrong."""

ORACLES = "tests/verifier/truth/test_oracles.py"
RELOCATE = "tests/verifier/truth/test_relocate_truth.py"
CERTIFICATE = "tests/verifier/truth/test_certificate.py"
EXHAUSTIVE = "tests/verifier/campaigns/test_exhaustive.py"
RANDOM = "tests/verifier/campaigns/test_random.py"
TALLY = "tests/verifier/campaigns/test_tally_and_runner.py"
FALSE_PASSES = "tests/verifier/judging/test_false_passes.py"
JUDGE = "tests/verifier/judging/test_judge.py"
STRUCTURE = "tests/verifier/campaigns/test_structure.py"
BLAME = "tests/verifier/subjects/test_blame.py"
RIGHT_CODE = "tests/verifier/subjects/test_right_code.py"
PROTOCOL = "tests/verifier/subjects/test_protocol.py"
MOVES = "tests/verifier/truth/test_moves.py"
ANY_MOVE = "tests/verifier/commands/test_any_move.py"

EDITS = {
    "verify/truth/moves/kernels.py": (
        [MOVES, ANY_MOVE],
        [
            ("range(counts[shape])", "range(1, counts[shape])"),
            ("rank, found = ring[rank], found + 1", "found = found + 1"),
            ("undone |= labels[back] == labels[start]", "undone = True"),
        ],
    ),
    "verify/truth/moves/graph.py": (
        [MOVES, ANY_MOVE],
        [
            ("if own != assumed:", "if own < assumed:"),
            ("if depths.min() == NO_PATH:", "if False:"),
            ("None if self.one_way else 1]", "1]"),
            ("if not np.array_equal(rows, other):", "if False:"),
            ("if bias := self._bias(sample, self._asked(sample)):", "if bias := None:"),
        ],
    ),
    "verify/operators/flaws.py": ([ANY_MOVE], [("        if standard:", "        if True:")]),
    "verify/truth/moves/bfs_plain.py": ([MOVES], [("if got != (true", "if got < (true")]),
    "verify/operators/moving.py": (
        [MOVES, ANY_MOVE],
        [
            ("return any(list(move) in", "return True or any(list(move) in"),
            ("return not self.graph(size).bias", "return True"),
            ("graph.one_way or graph.gap", "graph.gap"),
            ("if small.bias and", "if False and"),
        ],
    ),
    "verify/campaigns/stand_ins.py": (
        [ANY_MOVE],
        [("true[true != NO_PATH], got[true != NO_PATH]", "true, got")],
    ),
    "verify/truth/__init__.py": ([JUDGE], [("!= 1", "> 2")]),
    "verify/truth/solver.py": (
        [ORACLES],
        [("status != cp_model.OPTIMAL", "status not in (cp_model.OPTIMAL, cp_model.FEASIBLE)")],
    ),
    "verify/truth/ranking.py": ([ORACLES], [("order[0] = 0", "order[-1] = 0")]),
    "verify/truth/table.py": ([RELOCATE], [("np.argsort(self.names)", "self.names")]),
    "verify/truth/exchange/bfs.py": ([ORACLES], [("flat[start]", "flat[0]")]),
    "verify/truth/exchange/bfs_kernels.py": (
        [ORACLES],
        [("for other in range(k):", "for other in range(1, k):")],
    ),
    "verify/truth/exchange/bfs_plain.py": (
        [ORACLES],
        [("if node[i] < node[j]:", "if 0 < node[i] < node[j]:")],
    ),
    "verify/truth/exchange/cpsat.py": (
        [ORACLES],
        [("maximize", "minimize"), ("label[i] == label[j]", "label[i] >= 0")],
    ),
    "verify/truth/exchange/cpsat_steps.py": (
        [ORACLES],
        [("maximize", "minimize"), ("len(a) - 3", "len(a) - 4")],
    ),
    "verify/truth/exchange/planting.py": (
        [ORACLES],
        [
            ("interior[is_zero], interior[~is_zero]", "interior[~is_zero], interior[is_zero]"),
            ("partners = joining - 1", "partners = joining"),
            ("max(1, nv - 1)", "max(1, nv)"),
            ("rng.random(d) * joining", "rng.random(d) * len(order)"),
        ],
    ),
    "verify/truth/relocate/definition.py": (
        [RELOCATE],
        [("range(len(route) + 1)", "range(max(1, len(route)))"), ("if self.reversible", "if True")],
    ),
    "verify/truth/relocate/bfs.py": (
        [RELOCATE],
        [("other == kind and ", ""), ("for s in range(size)", "for s in range(1, size)")],
    ),
    "verify/truth/relocate/cpsat.py": (
        [RELOCATE],
        [("maximize", "minimize"), ("len(customers) > 1", "len(customers) > 2")],
    ),
    "verify/operators/base.py": (
        [ORACLES],
        [(" and self.same(Solution(entries), b)", ""), ("if not self.leads(a, moves, b)", "if 0")],
    ),
    "verify/operators/exchange.py": (
        [ORACLES],
        [(" or entries[i] == entries[j]", ""), ("  check(document)\n", "  pass\n")],
    ),
    "verify/checker.py": (
        [CERTIFICATE],
        [
            ("need(s == b,", "need(True,"),
            ("s[i] != s[j]", "True"),
            ("min(pair) > 0", "min(pair) >= 0"),
            ("len(exchanges) == distance", "len(exchanges) >= distance"),
            ("distance == bound", "distance >= bound"),
            ("len(listed) == nc and ", ""),
            ('row[0] if name == "cycles" else 0', "arrow[row[-1]]"),
        ],
    ),
    "verify/truth/relocate/checker.py": (
        [RELOCATE],
        [
            ("length < prices_a", "length <= prices_a"),
            ("distance == bound", "distance >= bound"),
            ("len(moves) == distance", "len(moves) >= distance"),
            ("need(reached,", "need(True,"),
            ("        for step in steps:", "        for step in steps[:1]:"),
            ("type(x) is int and x >= 0", "type(x) is int"),
        ],
    ),
    "verify/terms/claims.py": (
        [JUDGE],
        [
            ("ab != true", "ab > true"),
            ("ab < true", "ab < true - 1"),
            ("(ab < 0) | ", ""),
            ("ab != ba", "ab > ba"),
            ("ab - ac > cb", "ab - ac > cb + 1"),
        ],
    ),
    "verify/campaigns/tally.py": (
        [TALLY],
        [
            ("min(self.witnesses.get(key, witness), witness)", "witness"),
            ("result.sums.update(other.sums)", "result.sums |= other.sums"),
            ("(self.failure, other.failure)", "(other.failure,)"),
            ("max(self.maxima.get(key, 0), int(value))", "int(value)"),
            ("np.abs(errors)", "errors"),
            ("-errors.min()", "errors.min()"),
            ("key[1] == who for", "key[1] != who for"),
            ("self.sums.copy()", "self.sums"),
        ],
    ),
    "verify/campaigns/runner.py": (
        [TALLY],
        [
            ("tally.failure = fault.failure", "del fault"),
            ("index < start.done", "index <= start.done"),
            (" or index in start.ahead", ""),
            (" or ahead[done].failure", ""),
            ("return tally.merged(ahead[done])", "return tally"),
            ("not (campaign.stops_at(tally) or ", "not ("),
        ],
    ),
    "verify/campaigns/comparison.py": (
        [JUDGE],
        [
            ("cases[broken].sum() * stands_for", "cases[broken].sum()"),
            ("0 <= got[k] < len(counts)", "got[k] < len(counts)"),
        ],
    ),
    "verify/campaigns/sweep.py": (
        [JUDGE],
        [
            (
                "for subject in contestants:\n                try",
                "for subject in ():\n                try",
            ),
            ("depths[start + order]", "depths[order]"),
        ],
    ),
    "verify/campaigns/search.py": (
        [JUDGE],
        [
            ("table.diameter != table.nc", "table.diameter > table.nc"),
            ('{"bfs": depth, name:', "{name:"),
        ],
    ),
    "verify/campaigns/sampled.py": (
        [JUDGE],
        [
            ('claim.broken(0, legs["aa"])', "False"),
            ('tally.add((family, TRUTH, "undecided"))', 'tally.add((family, TRUTH, "cpsat"))'),
        ],
    ),
    "verify/campaigns/base.py": ([FALSE_PASSES], [("found != wanted", "found < wanted")]),
    "verify/campaigns/exhaustive.py": (
        [FALSE_PASSES],
        [("mirrored = exact and ", "mirrored = "), ("return _SENSITIVE", "pass")],
    ),
    "verify/judging/judge.py": (
        [JUDGE],
        [
            ("campaign.audit(tally)", "pass"),
            ("require_sound_library(campaign, tally)", "{}"),
            ("    if campaign.stops_at(tally):", "    if tally.failure:"),
            ('undecided := tally.total(TRUTH, "undecided")', "undecided := 0"),
            ("if cases and EXACT not in cases:", "if False:"),
            ("    if failure:\n", "    if False:\n"),
            ("refuted or _unfinished(campaign, tally) or ", "refuted or "),
        ],
    ),
    "verify/judging/evidence.py": (
        [JUDGE],
        [
            ("if witness is found:", "if False:"),
            ("if claim.broken(len(shortest), *again):", "if True:"),
        ],
    ),
    "verify/judging/library.py": (
        [FALSE_PASSES],
        [
            ("(abs(i - j) == 1)", "(i + j == 0)"),
            ("_SWAPS = (0, 1, 2, 5, 20)", "_SWAPS = ()"),
            ("        campaign.largest(),\n", ""),
            ("methods.add(campaign.subject.name)", "pass"),
            (' | {"operator": operator.metric}', ""),
            ('tally.simplest("exact", claim.name)', "None"),
            ("if trial.known is not None:", "if False:"),
            ("len(np.unique(number[xs] * len(rows) + number[ys]))", "xs.size"),
        ],
    ),
    "verify/campaigns/axioms.py": (
        [JUDGE, FALSE_PASSES],
        [
            ("if np.array_equal(values, true):", "if True:"),
            ("towards[:, c] = row[::stride]", "towards[:, c] = values[:, c]"),
            ("ac=values[:, c, None], cb=row", "ac=values[:, c, None], cb=row + 1"),
            ("cases * stride", "cases"),
            ("if np.abs(values).max() < 64:", "if True:"),
            ("if self.every_renaming and not all(", "if False and not all("),
            ("if stride > 1 and not self.every_renaming:", "if False:"),
        ],
    ),
    "verify/campaigns/renaming.py": (
        [FALSE_PASSES],
        [
            ("rng.permuted(names[:, 1:], axis=1)", "names[:, 1:]"),
            ("evaluate, firsts, seconds)", "evaluate, xs, ys)"),
            ('tally.add((group, who, "renaming broken"))', "pass"),
            ("before != after", "before > after"),
        ],
    ),
    "verify/truth/structure.py": (
        [STRUCTURE],
        [("route[part][::-1]", "route[part]"), ("= y, x", "= x, y"), ("[-1, 1]", "[1]")],
    ),
    "verify/judging/fit.py": (
        [f"{RIGHT_CODE}::test_a_fit_needs_every_pair"],
        [("== case.values[0]", ">= 0"), ("range(5, 21)", "range(5, 6)")],
    ),
    "verify/subjects/base.py": (
        [PROTOCOL],
        [('total.update(hashlib.file_digest(file, "sha256").digest())', "pass")],
    ),
    "verify/subjects/history.py": (
        [PROTOCOL],
        [
            ("first != second", "first > second"),
            ("np.arange(len(ys) - 1, -1, -32)", "np.arange(0)"),
        ],
    ),
    "verify/subjects/foreign.py": (
        [PROTOCOL],
        [
            ("batch.require_same(answers[order], answers)", "pass"),
            ("return answers[: len(ys)]", "return answers[-len(ys) :]"),
        ],
    ),
    "verify/subjects/host.py": (
        [PROTOCOL],
        [
            ("progress[0] = k", "progress[0] = 0"),
            ("answer is True or answer is False", "False"),
            ("if routes else function(a, b)", "if routes else function(b, a)"),
            ("for i, j in pairwise(zeros)]", "for i, j in pairwise(zeros) if j > i + 1]"),
        ],
    ),
    "verify/subjects/function.py": (
        [PROTOCOL],
        [("xs.tobytes(), ys.tobytes()", "ys.tobytes(), xs.tobytes()"), ("np.intc", "np.uintc")],
    ),
    "verify/subjects/command.py": (
        [PROTOCOL],
        [
            ("words[xs], words[ys]", "words[ys], words[xs]"),
            ("len(answers) == len(ys) and rest", "len(answers) >= len(ys) and rest"),
        ],
    ),
    "verify/subjects/process.py": (
        [f"{BLAME}::test_a_signal_from_outside_never_refutes"],
        [("code - 128) in FROM_OUTSIDE", "code - 128) in ()")],
    ),
    "verify/subjects/pool.py": ([PROTOCOL], [("reusable = False", "reusable = True")]),
    "verify/subjects/snapshot.py": (
        [f"{RIGHT_CODE}::test_a_function_may_use_a_process_pool_as_python_3_14_starts_one"],
        [("._forkserver_pid = None", "._forkserver_pid")],
    ),
    "verify/judging/result.py": ([JUDGE], [("max(verdicts", "min(verdicts")]),
}
