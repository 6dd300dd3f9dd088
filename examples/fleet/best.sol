Route #1: 4 1
Route #2:
Route #3: 5 6 3 2
Cost 300
