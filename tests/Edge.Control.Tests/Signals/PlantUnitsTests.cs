using Edge.Control.Signals;

namespace Edge.Control.Tests.Signals;

public class PlantUnitsTests
{
    [Theory]
    [InlineData(Quantity.WaterFlow, "m³/h", 1)]
    [InlineData(Quantity.WaterFlow, "m3/d", 0.0416667)]
    [InlineData(Quantity.WaterFlow, "l/s", 3.6)]
    [InlineData(Quantity.WaterFlow, "MGD", 157.7255)]
    [InlineData(Quantity.AirFlow, "Nm3/h", 1)]
    [InlineData(Quantity.AirFlow, "scfm", 1.58310)]
    [InlineData(Quantity.Ammonium, "mg/L", 1)]
    [InlineData(Quantity.Ammonium, "mgN/L", 1)]
    [InlineData(Quantity.Ammonium, "mg/L as NH4", 0.77649)]
    [InlineData(Quantity.Nitrate, "mg/L NO3", 0.22590)]
    [InlineData(Quantity.Nitrite, "mg/L as NO2", 0.30447)]
    [InlineData(Quantity.Methanol, "kg/d", 0.0416667)]
    public void A_unit_has_its_handbook_factor(Quantity quantity, string unit, double factor) =>
        Assert.Equal(factor, PlantUnits.Factor(quantity, unit), factor * 5e-5);

    [Fact]
    public void A_litre_of_solution_holds_its_strength() => Assert.Equal(0.4, PlantUnits.Factor(Quantity.Methanol, "L/h", 0.4));

    [Theory]
    [InlineData(Quantity.WaterFlow, null, null, "Unit is missing")]
    [InlineData(Quantity.WaterFlow, "SCFM", null, "Use one of: m3/h, m3/d")]
    [InlineData(Quantity.Nitrite, "mg/L as NO3", null, "Unit is 'mg/L as NO3'")]
    [InlineData(Quantity.Methanol, "L/h", null, "Strength is missing")]
    [InlineData(Quantity.Methanol, "kg/h", 0.5, "Strength applies only")]
    public void A_unit_that_does_not_fit_is_refused(Quantity quantity, string? unit, double? strength, string expected) =>
        Assert.Contains(expected, Assert.Single(PlantUnits.Problems(quantity, unit, strength)).ToString());
}
