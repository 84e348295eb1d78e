// An arrival is large and short-lived, so those that are used up are kept for the next ones.
#include "link/analysis/time/arrival.h"

Arrival *arrival_new(ArrivalPool *pool, const Machine *machine) {
    Arrival *arrival = pool->unused;
    if (arrival != NULL) {
        pool->unused = arrival->next;
    } else {
        arrival = arena_take(pool->arena, sizeof *arrival);
    }
    arrival->next = NULL;
    arrival->way = 0;
    arrival->states = (MinMax){0, 0};
    arrival->trail = NULL;
    arrival->obstacle = NO_OBSTACLE;
    arrival->has_values = machine != NULL;
    if (machine != NULL) {
        arrival->machine = *machine;
    }
    return arrival;
}

Arrival *arrival_after(ArrivalPool *pool, const Arrival *earlier, const Machine *machine) {
    Arrival *arrival = arrival_new(pool, machine);
    arrival->states = earlier->states;
    arrival->trail = earlier->trail;
    arrival_spoil(arrival, earlier->obstacle);
    return arrival;
}

void arrivals_free(ArrivalPool *pool, Arrival *list) {
    while (list != NULL) {
        Arrival *next = list->next;
        list->next = pool->unused;
        pool->unused = list;
        list = next;
    }
}

void arrival_spoil(Arrival *arrival, Obstacle obstacle) {
    if (obstacle.kind != OBSTACLE_NONE && arrival_is_bounded(arrival)) {
        arrival->obstacle = obstacle;
        arrival->has_values = false;
    }
}

static int64_t plus_product(int64_t sum, int64_t each, int64_t times) {
    bool is_too_many = times > 1 && each > TOO_MANY_STATES / times;
    sum += is_too_many ? TOO_MANY_STATES : each * times;
    return sum < TOO_MANY_STATES ? sum : TOO_MANY_STATES;
}

void arrival_add_time(Arrival *arrival, MinMax each, MinMax times) {
    arrival->states.least = plus_product(arrival->states.least, each.least, times.least);
    arrival->states.most = plus_product(arrival->states.most, each.most, times.most);
}

Arrival *arrival_merge(ArrivalPool *pool, Arrival *a, Arrival *b) {
    if (a == NULL || b == NULL) {
        return a != NULL ? a : b;
    }
    if (b->states.most > a->states.most) {
        a->states.most = b->states.most;
        a->trail = b->trail;
    }
    a->states.least = b->states.least < a->states.least ? b->states.least : a->states.least;
    arrival_spoil(a, b->obstacle);
    a->has_values &= b->has_values;
    if (a->has_values) {
        machine_join(pool->sets, &a->machine, &b->machine, false);
    }
    b->next = NULL;
    arrivals_free(pool, b);
    return a;
}

void arrivals_add(ArrivalPool *pool, Arrival **list, Arrival *more) {
    while (more != NULL) {
        Arrival *next = more->next;
        Arrival **place = list;
        while (*place != NULL && (*place)->way != more->way) {
            place = &(*place)->next;
        }
        more->next = NULL;
        *place = arrival_merge(pool, *place, more);
        more = next;
    }
}
