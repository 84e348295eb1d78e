        PUBLIC  double
        CSEG    AT 60H
double: ADD     A
        RET
