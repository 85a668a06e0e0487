"""Times a method of SciPy's solve_ivp on the problem in model.py, which defines N, T0, T1, Y0, rhs and jac.

Usage:  driver.py FOLDER METHOD ATOL_SCALE RTOL...
Prints what driver.c prints. It stops after the first solve that is slow, since tighter ones are slower still.
"""

import signal
import sys
import time
import warnings

from scipy.integrate import solve_ivp

SLOW = 1.0  # seconds
GIVE_UP = 3
REPEAT_FOR = 0.05

folder, method, atol_scale, *rtols = sys.argv[1:]
sys.path.insert(0, folder)
import model  # noqa: E402


def give_up(*_):
    sys.exit(0)


signal.signal(signal.SIGALRM, give_up)
warnings.simplefilter("ignore")
for rtol in map(float, rtols):
    times = []
    while sum(times) < REPEAT_FOR:
        signal.alarm(GIVE_UP)
        start = time.perf_counter()
        result = solve_ivp(model.rhs, (model.T0, model.T1), model.Y0, method, jac=model.jac,
                           rtol=rtol, atol=rtol * float(atol_scale))
        times.append(time.perf_counter() - start)
        signal.alarm(0)
    if result.success:
        print(rtol, min(times), len(result.t) - 1, *result.y[:, -1].tolist(), flush=True)
    if min(times) > SLOW:
        break
