using CsCheck;

namespace Edge.Opc.Tests;

public class NumericTypesTests
{
    [Theory]
    [InlineData(OpcDataType.Int16, 2.5, 0, 10, 3)]
    [InlineData(OpcDataType.Int16, 9.7, 0, 9.8, 9)]
    [InlineData(OpcDataType.Int16, 0.3, 0.2, 9, 1)]
    [InlineData(OpcDataType.Float, 0.1, 0, 0.1, 0.09999999403953552)]
    [InlineData(OpcDataType.Int16, 0.5, 0.2, 0.8, double.NaN)]
    [InlineData(OpcDataType.UInt16, 65_536, 0, 1e9, double.NaN)]
    [InlineData(OpcDataType.Float, 1e39, 0, 1e40, double.NaN)]
    [InlineData(OpcDataType.Double, 11, 0, 10, double.NaN)]
    [InlineData(OpcDataType.String, 1, 0, 10, double.NaN)]
    public void A_value_is_rounded_inside_its_limits_or_refused(OpcDataType type, double value, double min, double max, double expected) =>
        Assert.Equal(expected, type.TryFit(value, min, max, out var fitted) ? fitted : double.NaN);

    [Fact]
    public void What_fits_lies_within_the_limits_and_is_sent_unchanged() =>
        Gen.Select(Gen.Int[1, 11], Gen.Double[-70_000, 70_000], Gen.Double[0, 2], Gen.Double[0, 2]).Check(test =>
        {
            var (type, value, min, max) = ((OpcDataType)test.Item1, test.Item2, test.Item2 - test.Item3, test.Item2 + test.Item4);
            if (type.TryFit(value, min, max, out var fitted))
            {
                Assert.InRange(fitted, Math.Max(min, value - 1), Math.Min(max, value + 1));
                Assert.InRange(fitted, type.Range().Min, type.Range().Max);
                Assert.Equal(fitted, Opc.Binary.Variant.Of(type, fitted).Number);
            }
            else
            {
                Assert.NotEqual(OpcDataType.Double, type);
            }
        }, cases: 2000);
}
