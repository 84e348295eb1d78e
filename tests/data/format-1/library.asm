        CPU     78C14
        PUBLIC  double, limit
limit   EQU     20
maths   CSEG    AT 900H
double: ADD     A,A
        RET
