/* The iterated greedy of Ruiz and Stützle (2007) for a weighted sum, in plain scalar C.
 *
 * Input: n m flow seconds, the times by job, the release dates, due dates and weights, and the
 * set-ups by machine, job before and job. `flow` is 0 for buffered, 1 blocking and 2 no-wait.
 * Output: the weighted tardiness, and its order.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_JOBS = 200, MOST_MACHINES = 20, REMOVED = 4, BLOCKING = 1, NO_WAIT = 2 };

typedef struct {
    int left[MOST_MACHINES], last; /* when each machine is left, and by which job */
    long cost;
} Front;

typedef struct {
    int jobs[MOST_JOBS], size;
    long cost;
} Order;

static int n, m, flow;
static int times[MOST_JOBS][MOST_MACHINES], release[MOST_JOBS], due[MOST_JOBS], weight[MOST_JOBS];
static int setups[MOST_JOBS + 1][MOST_JOBS][MOST_MACHINES]; /* row n: no job before */

static int max(int a, int b) { return a > b ? a : b; }

static void append(Front *front, int job) {
    const int *setup = setups[front->last][job];
    int now = release[job];
    if (flow == NO_WAIT)
        for (int k = 0, before = 0; k < m; before += times[job][k++])
            now = max(now, front->left[k] + setup[k] - before);
    for (int k = 0; k < m; k++) {
        now = max(now, front->left[k] + setup[k]);
        if (flow == BLOCKING && k) front->left[k - 1] = now;
        front->left[k] = now += times[job][k];
    }
    front->cost += (long)weight[job] * max(0, now - due[job]);
    front->last = job;
}

/* A trial starts from the front before its position, and ends once it has lost. */
static void insert_at_best(Order *order, int job) {
    Front before = {.last = n};
    int best = 0;
    order->cost = 1L << 62;
    for (int at = 0; at <= order->size; at++) {
        Front trial = before;
        append(&trial, job);
        for (int k = at; k < order->size && trial.cost < order->cost; k++)
            append(&trial, order->jobs[k]);
        if (trial.cost < order->cost) order->cost = trial.cost, best = at;
        if (at < order->size) append(&before, order->jobs[at]);
    }
    memmove(order->jobs + best + 1, order->jobs + best, (order->size++ - best) * sizeof(int));
    order->jobs[best] = job;
}

static int take(Order *order, int at) {
    int job = order->jobs[at];
    memmove(order->jobs + at, order->jobs + at + 1, (--order->size - at) * sizeof(int));
    return job;
}

static void descend(Order *order) {
    for (long before = order->cost + 1; order->cost < before;) {
        before = order->cost;
        for (Order waiting = *order; waiting.size;) {
            int job = take(&waiting, rand() % waiting.size), at = 0;
            while (order->jobs[at] != job) at++;
            insert_at_best(order, take(order, at));
        }
    }
}

static int next_number(void) {
    int number;
    if (scanf("%d", &number) != 1) exit(2);
    return number;
}

static int by_due_date(const void *a, const void *b) { return due[*(int *)a] - due[*(int *)b]; }

int main(void) {
    n = next_number(), m = next_number(), flow = next_number();
    int seconds = next_number(), sorted[MOST_JOBS], removed[REMOVED];
    double all_times = 0, all_weights = 0;
    if (n <= REMOVED || n > MOST_JOBS || m > MOST_MACHINES) return 2;
    for (int job = 0; job < n; job++)
        for (int k = 0; k < m; k++) all_times += times[job][k] = next_number();
    for (int job = 0; job < n; job++) release[job] = next_number(), sorted[job] = job;
    for (int job = 0; job < n; job++) due[job] = next_number();
    for (int job = 0; job < n; job++) all_weights += weight[job] = next_number();
    for (int k = 0; k < m; k++)
        for (int before = 0; before < n; before++)
            for (int job = 0; job < n; job++) setups[before][job][k] = next_number();

    double temperature = 0.5 * all_times / (10 * n * m) * all_weights / 10;
    Order current = {0};
    qsort(sorted, n, sizeof(int), by_due_date);
    for (int k = 0; k < n; k++) insert_at_best(&current, sorted[k]);
    Order best = current;
    while (clock() < seconds * CLOCKS_PER_SEC) {
        Order next = current;
        for (int k = 0; k < REMOVED; k++) removed[k] = take(&next, rand() % next.size);
        for (int k = 0; k < REMOVED; k++) insert_at_best(&next, removed[k]);
        descend(&next);
        if (rand() < RAND_MAX * exp((current.cost - next.cost) / temperature)) current = next;
        if (next.cost < best.cost) best = next;
    }
    printf("%ld", best.cost);
    for (int k = 0; k < n; k++) printf(" %d", best.jobs[k]);
}
