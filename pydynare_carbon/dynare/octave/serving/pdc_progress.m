function pdc_progress()
% Tell Python of one more piece of work. The file is opened anew, since a user's code may close all.
file = fopen([getenv('PDC_SCRATCH') '/progress'], 'a');
fputs(file, '.');
fclose(file);
end
