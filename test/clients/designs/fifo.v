// A queue in a memory. It follows one arbitrary slot, and asserts that the slot gives back what it got.
module fifo #(parameter FAULTY = 0) (input clock, input put, input take, input [7:0] data);
  reg [7:0] slots[0:3];
  reg [2:0] head = 0, tail = 0;
  wire [2:0] count = tail - head;
  wire full = count == (FAULTY ? 5 : 4);
  wire putting = put && !full;
  wire taking = take && count != 0;

  always @(posedge clock) begin
    if (putting) slots[tail[1:0]] <= data;
    if (putting) tail <= tail + 1;
    if (taking) head <= head + 1;
  end

  (* anyconst *) reg [2:0] followed;
  reg [7:0] expected;
  wire [2:0] ahead = followed - head;

  always @(posedge clock) if (putting && tail == followed) expected <= data;
  always @* if (ahead < count) assert (slots[followed[1:0]] == expected);
  always @* if (!FAULTY) assert (count <= 4);
endmodule
