Route #1: 1 2 3 6 5 4
Route #2:
Route #3:
Cost 144
