// Reaches two goals. If FAULTY, the way to the second breaks the assertion.
module counter #(parameter FAULTY = 0) (input clock, input up);
  reg [2:0] count = 0;
  always @(posedge clock) if (up) count <= count + 1;
  always @* cover (count == 1);
  always @* cover (count == 3);
  always @* assert (count != (FAULTY ? 2 : 7));
endmodule
