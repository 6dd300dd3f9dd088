"""Plain twins of the compiled algorithms: the paper's descriptions, with lists and searches."""


def _swap(s, i, j, made):
    s[i], s[j] = s[j], s[i]
    made.append((min(i, j), max(i, j)))


def greedy(a, b, with_choice=False):
    s, made = list(a), []
    for i in range(len(s)):
        if s[i] != b[i]:
            j = s.index(b[i], i + 1)
            if with_choice and b[i] == 0 and s[b.index(s[i])] == 0:
                j = b.index(s[i])
            _swap(s, i, j, made)
    return made


def on_hold(a, b, clear_temp=True):
    s, made, memory, temp = list(a), [], [], None
    for i in range(len(s)):
        if clear_temp:
            temp = None
        if s[i] == b[i]:
            continue
        referred = [j for j in memory if s[j] == b[i]]
        if referred:
            temp = referred[0]
            if s[i] == 0:
                memory.remove(temp)
        elif b[i] == 0:
            direct = [j for j in range(len(s)) if s[j] == 0 and b[j] == s[i]]
            if direct:
                temp = direct[0]
            else:
                memory.append(i)
        else:
            temp = s.index(b[i])
        if temp is not None:
            _swap(s, i, temp, made)
    return made


def _cycles(successor):
    while successor:
        cycle = [next(iter(successor))]
        while cycle[-1] in successor:
            cycle.append(successor.pop(cycle[-1]))
        yield cycle


def permutation_adapted(a, b):
    def numbered(s):
        return [x or -s[:i].count(0) for i, x in enumerate(s)]

    return len(a) - len(list(_cycles(dict(zip(numbered(a), numbered(b), strict=True)))))


def closed_form(a, b):
    arrows = {x: y for x, y in zip(a, b, strict=True) if x}
    return len(arrows) - sum(walk[0] == walk[-1] for walk in _cycles(dict(arrows)))


def common_length(x, y, reversible=False):
    """The length of a longest common subsequence, by the textbook table."""
    row = [0] * (len(y) + 1)
    for customer in x:
        above = row[:]
        for j, other in enumerate(y):
            row[j + 1] = above[j] + 1 if customer == other else max(row[j], above[j + 1])
    return max(row[-1], common_length(x, y[::-1])) if reversible else row[-1]


EXCHANGES = {
    "simple-greedy": greedy,
    "with-choice": lambda a, b: greedy(a, b, with_choice=True),
    "on-hold": on_hold,
    "on-hold-literal": lambda a, b: on_hold(a, b, clear_temp=False),
}
DISTANCES = {"exact": closed_form, "permutation-adapted": permutation_adapted} | {
    name: lambda a, b, twin=twin: len(twin(a, b)) for name, twin in EXCHANGES.items()
}
