// A price is the discounted sum of dividends, which are first short-lived and then persistent.
var x p;
varexo e;
parameters rho beta;
rho = 0.5;
beta = 0.9;
model;
  x = rho*x(-1) + e;
  p = x + beta*p(+1);
end;
shocks; var e; stderr 0.1; end;

stoch_simul(order=1, irf=8);
rho = 0.8;
stoch_simul(order=1, irf=8);
