library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity counter_tb is
end;

architecture bench of counter_tb is
  signal clk : std_logic := '0';
  signal rst : std_logic := '1';
  signal noise : unsigned(7 downto 0) := x"00";
  signal input : signed(7 downto 0) := x"00";
  signal n : integer range 0 to 3;
begin
  clk <= not clk after 5 ns;
  rst <= '0' after 12 ns;
  noise <= resize(noise * 77 + 29, 8) when rising_edge(clk);
  input <= signed(noise);
  n <= to_integer(noise(5 downto 4));
  dut : entity work.counter generic map (STEP => -3) port map (clk, rst, input, n);
end;
