function values = pdc_slot_values(M_, slots)
% The present value in each slot (pdc_slot_name); NaN for a measurement error.
values = NaN(rows(slots), 1);
plain = slots(:, 2) == 0;
values(plain) = M_.params(slots(plain, 1));
for k = find(slots(:, 2) > 0)'
    [i, j] = deal(slots(k, 1), slots(k, 2));
    if i == j
        values(k) = sqrt(M_.Sigma_e(i, i));
    else
        values(k) = M_.Sigma_e(i, j)/sqrt(M_.Sigma_e(i, i)*M_.Sigma_e(j, j));
    end
end
end
