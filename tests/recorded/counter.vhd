-- It has what GHDL 2.0 gets wrong in Verilog: a default choice, signed operators, a wide constant
-- and names that Verilog reserves. Its registers are signals, a record, a variable and a RAM.
library ieee;
use ieee.std_logic_1164.all;

entity Kept is
  generic (W : natural := 1);
  port (clk : in std_logic; d : in std_logic_vector(W - 1 downto 0); q : out std_logic_vector(W - 1 downto 0));
end;

architecture rtl of Kept is
  attribute keep_hierarchy : string;
  attribute keep_hierarchy of rtl : architecture is "yes";
begin
  q <= d when rising_edge(clk);
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Counter is
  generic (STEP : integer := 1);
  port (
    Clk, Rst : in std_logic;
    input : in signed(7 downto 0);
    n : in integer range 0 to 3;
    output : out std_logic_vector(39 downto 0);
    shifted, quotient, modulus, remainder, magnitude, larger, word : out signed(7 downto 0);
    both, late : out std_logic);
end;

architecture rtl of Counter is
  type state_t is (idle, run, done);
  type pair_t is record
    flag : std_logic;
    total : unsigned(2 downto 0);
  end record;
  type ram_t is array (0 to 3) of signed(7 downto 0);
  signal State : state_t;
  signal reg, alias_of_reg : signed(7 downto 0);
  signal pair : pair_t;
  signal ram : ram_t;
  signal copies : std_logic_vector(1 downto 0);
  signal divisor : signed(7 downto 0);
begin
  process (Clk, Rst)
    variable last : std_logic;
  begin
    if Rst = '1' then
      State <= idle;
      reg <= (others => '0');
      pair <= ('0', "000");
      last := '0';
      late <= '0';
    elsif rising_edge(Clk) then
      reg <= reg + input + STEP;
      pair <= (input(7), pair.total + 1);
      late <= last;
      last := input(1);
      case State is
        when idle => State <= run;
        when run => State <= done;
        when others => State <= idle;
      end case;
    end if;
  end process;

  process (Clk)
  begin
    if rising_edge(Clk) then
      ram(n) <= input;
    end if;
  end process;

  g_copies : for k in 0 to 1 generate
    u_copy : entity work.Kept port map (Clk, d(0) => input(2), q(0) => copies(k));
  end generate;

  alias_of_reg <= reg;
  divisor <= input(7 downto 1) & '1';
  with State select output <=
    x"123456789A" when idle,
    (others => pair.flag) when run,
    x"F0000000" & "10000" & std_logic_vector(pair.total) when others;
  shifted <= shift_right(alias_of_reg, n);
  quotient <= reg / divisor;
  modulus <= reg mod divisor;
  remainder <= reg rem divisor;
  magnitude <= abs reg;
  larger <= maximum(reg, input);
  word <= ram(3 - n);
  both <= and copies;
end;
