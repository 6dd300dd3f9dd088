Route #1:
Route #2: 4 1
Route #3: 5 6 3 2
Cost 300
