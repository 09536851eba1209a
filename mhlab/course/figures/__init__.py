"""The figures of the lessons. A module's first line names the lesson that it serves.

Some functions are called only by students' copies of earlier lessons, which must keep running.
"""
