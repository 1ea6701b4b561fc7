using CsCheck;
using Edge.Modbus.Client;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;

namespace Edge.Modbus.Tests.Client;

public class BlocksTests
{
    [Fact]
    public void Each_value_is_in_one_block_which_covers_nothing_else_and_keeps_the_limits() =>
        Gen.Select(Generators.Registers(150).Array[0, 900], Gen.Bool, Gen.OneOfConst(0, 0, 1, 7)).Check(one =>
        {
            var (registers, writes, most) = one;
            var blocks = new Blocks(writes, most).Join(registers);

            Assert.Equal(registers.Distinct().Count(), blocks.Sum(block => block.Length));
            Assert.Empty(registers.Except(blocks.SelectMany(block => block)));
            Assert.All(blocks, block =>
            {
                var covered = block.SelectMany(register => Enumerable.Range(register.Start, register.Type.Width())).ToList();
                var span = block.Max(register => register.End) - block[0].Start;
                Assert.Equal(span, writes ? covered.Count : covered.Distinct().Count());
                Assert.InRange(span, 1, Request.Longest(block.Select(register => register.Table).Distinct().Single(), writes));
                Assert.InRange(block.Length, 1, most == 0 ? int.MaxValue : most);
            });
        });

    [Theory]
    [InlineData("holding:0:float32", false, 62)]
    [InlineData("holding:0:uint16", false, 125)]
    [InlineData("holding:0:uint16", true, 123)]
    [InlineData("coil:0", false, 2000)]
    [InlineData("coil:0", true, 1968)]
    public void Neighbours_fill_a_request_to_the_protocol_s_limit(string first, bool writes, int values)
    {
        var register = Register.Parse(first);
        var row = Enumerable.Range(0, 3000).Select(i => register with { Start = i * register.Type.Width() });

        Assert.Equal(values, new Blocks(writes, 0).Join(row)[0].Length);
    }
}
