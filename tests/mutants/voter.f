// The shipped RTL, with a voter that has one defect.
polar_voter.sv
-y ../../rtl
