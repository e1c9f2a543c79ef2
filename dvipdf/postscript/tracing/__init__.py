"""Traces, which run the procedures that are called often several times as fast as the interpreter does.

The interpreter looks at every token each time, and moves every operand through the stack as a Python object.
A trace is a record of what it did on one way through a procedure and those that it calls, as a chain of steps
that pass their operands in registers. Constants, `exch`, `roll`, calls and the like need no step at all.

Each step checks what it assumes, such as the way that an `ifelse` went or the meaning of a name. If that does
not hold, or an operator fails, the step changes nothing and hands the work back to the interpreter. A way
out that is often taken gets steps of its own, so a trace grows into a tree. When a procedure that some trace
has read is changed, all traces are dropped.

points.py has the states between steps, steps.py the steps, recorder.py makes them, and tracer.py runs them.
"""
