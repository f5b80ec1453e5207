function pdc_mark(what, number)
% End a step's or a point's part of the log (logs.py).
printf('\036%s %d\n', what, number);
end
