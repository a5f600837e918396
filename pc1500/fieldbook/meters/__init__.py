"""The files that gravimeters write: Scintrex CG-5 and CG-6, and ZLS Burris.

`file` finds the readings, by `header` and `layouts`. `day` chooses one day's and sees that the meter stayed
the same. `occupations` averages them into the rows of a field book, and `marks` names and places those.
"""
