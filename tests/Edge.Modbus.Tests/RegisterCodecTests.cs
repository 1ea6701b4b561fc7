using CsCheck;

namespace Edge.Modbus.Tests;

public class RegisterCodecTests
{
    [Theory]
    [InlineData("Float32", "ABCD", 123456, "47F1 2000")]
    [InlineData("Float32", "CDAB", 123456, "2000 47F1")]
    [InlineData("Float32", "BADC", 123456, "F147 0020")]
    [InlineData("Float32", "DCBA", 123456, "0020 F147")]
    [InlineData("Int32", "CDAB", -2, "FFFE FFFF")]
    [InlineData("UInt32", "BADC", 0xFF020304, "02FF 0403")]
    [InlineData("Float64", "ABCD", Math.PI, "4009 21FB 5444 2D18")]
    [InlineData("Float64", "CDAB", Math.PI, "2D18 5444 21FB 4009")]
    [InlineData("Float64", "DCBA", Math.PI, "182D 4454 FB21 0940")]
    [InlineData("Int16", "DCBA", -2, "FFFE")]
    [InlineData("UInt16", "BADC", 65_534, "FFFE")]
    public void Known_values_have_their_known_registers(string typeName, string orderName, double value, string hex)
    {
        var (type, order) = (Enum.Parse<RegisterType>(typeName), Enum.Parse<ByteOrder>(orderName));
        var words = Array.ConvertAll(hex.Split(' '), word => Convert.ToUInt16(word, 16));

        Assert.Equal(words, RegisterCodec.Encode(type, order, value));
        Assert.Equal(value, RegisterCodec.Decode(type, order, words));
    }

    [Fact]
    public void Any_registers_survive_being_read_and_written_in_any_type_and_order() =>
        Gen.Select(Gen.OneOfConst([.. RegisterTypes.Numbers]), Gen.Enum<ByteOrder>(), Gen.UShort.Array[4]).Check(
            one =>
            {
                var (type, order, words) = (one.Item1, one.Item2, one.Item3[..one.Item1.Width()]);
                var value = RegisterCodec.Decode(type, order, words);
                Assert.True(double.IsNaN(value) || words.SequenceEqual(RegisterCodec.Encode(type, order, value)));
            },
            cases: 3000);
}
