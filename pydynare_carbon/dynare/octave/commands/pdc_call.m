function out = pdc_call(command, wanted, in)
% So many outputs of a function, as a cell.
out = cell(1, wanted);
[out{:}] = feval(command, in{:});
end
