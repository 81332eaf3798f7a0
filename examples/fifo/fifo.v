// A queue of four bytes. With FAULTY defined, it takes a fifth when it is full.
module fifo (
    input clk,
    input push,
    input pop,
    input [7:0] in,
    output [7:0] out,
    output empty,
    output full
);
  reg [7:0] slots[0:3];
  // The top bit of a pointer counts laps, which tells a full queue from an empty one.
  reg [2:0] head = 0, tail = 0;
  wire [2:0] count = tail - head;

  assign empty = count == 0;
  assign full = count == 4;
  assign out = slots[head[1:0]];

`ifdef FAULTY
  wire writing = push;
`else
  wire writing = push && !full;
`endif
  wire reading = pop && !empty;

  always @(posedge clk) begin
    if (writing) begin
      slots[tail[1:0]] <= in;
      tail <= tail + 1;
    end
    if (reading) head <= head + 1;
  end

`ifdef FORMAL
  // Follow one byte, chosen by the model checker, from when it enters until it leaves.
  (* anyseq *) wire choose;
  reg following = 0;
  reg [2:0] place;
  reg [7:0] expected;

  always @(posedge clk) begin
    if (!following && writing && choose) begin
      following <= 1;
      place <= tail;
      expected <= in;
    end else if (reading && head == place) following <= 0;
  end

  wire [2:0] ahead = place - head;

  always @* begin
    if (following && head == place) intact : assert (out == expected);
    // These two make the first inductive.
    bounded : assert (count <= 4);
    if (following) stored : assert (ahead < count && slots[place[1:0]] == expected);
  end
`endif
endmodule
