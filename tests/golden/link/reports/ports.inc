pattern EQU     55H
