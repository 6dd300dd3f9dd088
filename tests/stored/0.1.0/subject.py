def f(a, b):
    """Wrong from three vehicles on: it takes the first zero that it sees."""
    count = 0
    for i, wanted in enumerate(b):
        if a[i] != wanted:
            j = a.index(wanted, i)
            a[i], a[j], count = a[j], a[i], count + 1
    return count
