"""The script that a user would write in fitkit's place: the yardstick of speed.py."""

import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from lmfit.models import LinearModel
from matplotlib.backends.backend_pdf import PdfPages

plt.switch_backend("agg")
x, T = pd.read_excel(sys.argv[1]).to_numpy().T
model = LinearModel()
line = model.fit(np.log(x), model.guess(np.log(x), x=1 / T), x=1 / T)
print(line.fit_report())

with PdfPages("baseline.pdf") as pdf:
    figure, axes = plt.subplots()
    axes.plot(1 / T, np.log(x), "o", 1 / T, line.best_fit, "-")
    axes.set(xlabel="1/T", ylabel="ln x")
    pdf.savefig(figure)
    figure, axes = plt.subplots()
    axes.plot(1 / T, line.residual, "o")
    axes.set(xlabel="1/T", ylabel="residual")
    pdf.savefig(figure)
