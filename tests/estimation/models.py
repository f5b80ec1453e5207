"""An AR(1) around a mean, whose likelihood and posterior are known, and data for it."""

import numpy as np
import pandas as pd
from scipy.stats import multivariate_normal

MODEL = """var y x; varexo e; parameters mu rho;
mu = 1; rho = 0.6;
model(linear); y = mu + x; x = rho*x(-1) + e; end;
steady_state_model; y = mu; x = 0; end;
shocks; var e; stderr 0.5; end;
"""
MEAN = "estimated_params; mu, normal_pdf, 1, 0.4; end;\n"
PRIORS = "estimated_params; stderr e, inv_gamma_pdf, 0.5, 2; mu, normal_pdf, 1, 0.4; rho, beta_pdf, 0.5, 0.2; end;\n"
FREE = "estimated_params; stderr e, 0.4, 0.01, 3; rho, 0.3, -0.99, 0.99; end;\n"


def covariance(count, rho=0.6, s=0.5):
    return s**2 / (1 - rho**2) * rho ** np.abs(np.subtract.outer(*[np.arange(count)] * 2))


def observed(count=40):
    values = np.random.default_rng(3).multivariate_normal(
        np.full(count, 1.2), covariance(count), method="cholesky"
    )
    return pd.DataFrame({"y": values}, pd.period_range("1990Q2", periods=count, freq="Q"))


def log_likelihood(y, mu=1, rho=0.6, s=0.5, prior_variance=0):
    """Exact, for the values that are not missing. A prior's variance integrates `mu` out."""
    y = np.asarray(y)
    seen = ~np.isnan(y)
    joint = covariance(len(y), rho, s)[np.ix_(seen, seen)] + prior_variance
    return multivariate_normal(np.full(seen.sum(), mu), joint).logpdf(y[seen])


def command(options=""):
    return f"varobs y;\nestimation(datafile=absent, order=1, {options or 'mode_compute=4'});\n"
