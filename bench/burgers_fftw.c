/* The filtered RK3 Burgers solver in C on FFTW.
 *
 * Usage: burgers_fftw N TIME STRENGTH BATCH SOURCES RESULT
 * SOURCES and RESULT hold BATCH rows of N+1 raw doubles. Prints the seconds
 * spent stepping; planning is not counted.
 */
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int n, batch, width, modes;
static double *even, *out, *over_sine, *sigma;
static fftw_complex *hat;
static fftw_plan forward, backward;

static double *doubles(int count) { return fftw_alloc_real(count); }

/* Completes each row's even extension in theta, and transforms it. */
static void transform(void) {
    for (int b = 0; b < batch; b++) {
        double *row = even + b * width;
        for (int j = 1; j < n; j++) row[2 * n - j] = row[j];
    }
    fftw_execute(forward);
}

/* rate = source - (u^2/2)_x, with x = 1 - cos theta. Node 0 is the inflow. */
static void burgers(double *restrict rate, const double *restrict u, const double *restrict source) {
    double right[batch];
    for (int b = 0; b < batch; b++)
        for (int j = 0; j <= n; j++) even[b * width + j] = 0.5 * u[b * (n + 1) + j] * u[b * (n + 1) + j];
    transform();
    for (int b = 0; b < batch; b++) {
        fftw_complex *h = hat + b * modes;
        double sum[4] = {0}; /* of k^2 a_k, by k mod 4 */
        int k = 0;
        for (; k + 4 <= n; k += 4)
            for (int l = 0; l < 4; l++) sum[l] += (double)(k + l) * (k + l) * h[k + l][0];
        for (; k < n; k++) sum[k % 4] += (double)k * k * h[k][0];
        sum[n % 4] += 0.5 * n * n * h[n][0];
        right[b] = (sum[0] - sum[1] + sum[2] - sum[3]) / n;
        for (k = 0; k < n; k++) {
            h[k][1] = k * h[k][0];
            h[k][0] = 0;
        }
        h[n][0] = h[n][1] = 0;
    }
    fftw_execute(backward);
    for (int b = 0; b < batch; b++) {
        int at = b * (n + 1);
        for (int j = 0; j < n; j++) rate[at + j] = source[at + j] - over_sine[j] * out[b * width + j];
        rate[at + n] = source[at + n] - right[b];
    }
}

static void stage(double *v, double a, const double *u, double c, const double *w, double dt, const double *rate) {
    for (int i = 0; i < batch * (n + 1); i++) v[i] = a * u[i] + c * (w[i] + dt * rate[i]);
    for (int b = 0; b < batch; b++) v[b * (n + 1)] = 0;
}

static void filter(double *restrict u) {
    for (int b = 0; b < batch; b++)
        for (int j = 0; j <= n; j++) even[b * width + j] = u[b * (n + 1) + j];
    transform();
    for (int b = 0; b < batch; b++)
        for (int k = 0; k <= n; k++) {
            hat[b * modes + k][0] *= sigma[k];
            hat[b * modes + k][1] = 0;
        }
    fftw_execute(backward);
    for (int b = 0; b < batch; b++) {
        for (int j = 0; j <= n; j++) u[b * (n + 1) + j] = out[b * width + j];
        u[b * (n + 1)] = 0;
    }
}

int main(int argc, char **argv) {
    if (argc != 7) return 2;
    n = atoi(argv[1]), batch = atoi(argv[4]);
    double time = atof(argv[2]), strength = atof(argv[3]);
    int length = 2 * n, size = batch * (n + 1), steps = (int)ceil(time * n * n / 16);
    double dt = time / steps, alpha = strength * 52 * log(2) * dt / (0.5 / n / n);

    width = (length + 7) / 8 * 8, modes = (n + 4) / 4 * 4; /* rows stay aligned */
    even = doubles(batch * width), out = doubles(batch * width), hat = fftw_alloc_complex(batch * modes);
    forward = fftw_plan_many_dft_r2c(1, &length, batch, even, NULL, 1, width, hat, NULL, 1, modes, FFTW_MEASURE);
    backward = fftw_plan_many_dft_c2r(1, &length, batch, hat, NULL, 1, modes, out, NULL, 1, width, FFTW_MEASURE);

    double *u = doubles(size), *v = doubles(size), *w = doubles(size), *rate = doubles(size), *source = doubles(size);
    over_sine = doubles(n + 1), sigma = doubles(n + 1);
    for (int j = 0; j <= n; j++) {
        over_sine[j] = j % n ? 1 / (length * sin(M_PI * j / n)) : 0;
        sigma[j] = exp(-alpha * pow((double)j / n, 12)) / length;
        for (int b = 0; b < batch; b++) u[b * (n + 1) + j] = 1 - cos(M_PI * j / n);
    }
    FILE *file = fopen(argv[5], "rb");
    if (!file || fread(source, sizeof(double), size, file) != (size_t)size) return 1;

    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int step = 0; step < steps; step++) {
        burgers(rate, u, source);
        stage(v, 0, u, 1, u, dt, rate);
        burgers(rate, v, source);
        stage(w, 0.75, u, 0.25, v, dt, rate);
        burgers(rate, w, source);
        stage(u, 1.0 / 3, u, 2.0 / 3, w, dt, rate);
        filter(u);
    }
    clock_gettime(CLOCK_MONOTONIC, &end);

    printf("%.9f\n", (end.tv_sec - start.tv_sec) + 1e-9 * (end.tv_nsec - start.tv_nsec));
    file = fopen(argv[6], "wb");
    return !file || fwrite(u, sizeof(double), size, file) != (size_t)size || fclose(file);
}
