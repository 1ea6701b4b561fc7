using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Studies.Assessing;

namespace Edge.Studies.Tests.Assessing;

public class ColumnRolesTests
{
    [Theory]
    [InlineData("AmmoniumOut", null, 2, Role.AmmoniumOut)]
    [InlineData("PLANT.NH4.F_CV", null, 2, Role.AmmoniumOut)]
    [InlineData("NH₄-N Ablauf", "mg/l", 20, Role.AmmoniumOut)]
    [InlineData("NH4-N", "mg/L", 35, Role.AmmoniumIn)]
    [InlineData("Influent ammonia", null, 12, Role.AmmoniumIn)]
    [InlineData("WaterFlow", null, 900, Role.WaterFlow)]
    [InlineData("Débit entrée", null, 900, Role.WaterFlow)]
    [InlineData("FT101", "m³/h", 900, Role.WaterFlow)]
    [InlineData("Basin1DO", "mg/L", 2, Role.Oxygen)]
    [InlineData("O2 Becken 1", null, 2, Role.Oxygen)]
    [InlineData("Air flow", "m3/h", 5000, Role.AirFlow)]
    [InlineData("FT204", "SCFM", 5000, Role.AirFlow)]
    [InlineData("Blower 1", "kW", 150, Role.Power)]
    [InlineData("BlowerPower", null, 150, Role.Power)]
    [InlineData("RAS flow", "MGD", 5, Role.ReturnFlow)]
    [InlineData("q_mlr", null, 40, Role.RecycleFlow)]
    [InlineData("TT3", "°C", 15, Role.Temperature)]
    public void A_column_is_told_by_its_name_its_unit_and_its_level(string name, string? unit, double level, Role role) =>
        Assert.Equal([role], Roles(new RecordColumn(name, unit, [level])).Inputs.Keys);

    [Theory]
    [InlineData("AIT301", "mg/L")]
    [InlineData("Air valve", "%")]
    [InlineData("DO saturation", "%")]
    [InlineData("Air temperature", null)]
    [InlineData("WAS flow", "m3/h")]
    [InlineData("NH4 setpoint", "mg/L")]
    [InlineData("dose", null)]
    public void What_cannot_be_told_is_left_out(string name, string? unit)
    {
        var roles = Roles(new RecordColumn(name, unit, [2]));
        Assert.Empty(roles.Inputs);
        Assert.Equal([name], roles.Unused);
    }

    [Fact]
    public void Air_is_added_up_unless_there_is_a_total()
    {
        RecordColumn[] parts = [new("air_1", null, [5]), new("air_2", null, [6]), new("air_sp_1", null, [5])];
        Assert.Equal("air_1+air_2", Roles(parts).Inputs[Role.AirFlow].Column);
        Assert.Equal("air_total", Roles([.. parts, new("air_total", null, [11])]).Inputs[Role.AirFlow].Column);
    }

    [Fact]
    public void Of_two_flows_neither_is_guessed_to_be_the_feed() =>
        Assert.Empty(Roles(new("FT101", "m3/h", [900]), new("FT102", "m3/h", [700])).Inputs);

    [Fact]
    public void The_proposed_target_is_the_mean_by_flow_as_nitrogen()
    {
        var roles = Roles(new("nh4", "mg/L as NH4", [1, 5]), new("flow", null, [300, 100]));
        Assert.Equal(2 * 14.007 / 18.039, roles.MeanAmmonium, 1e-9);
    }

    private static ColumnRoles Roles(params RecordColumn[] columns) =>
        new(new PlantRecord("test", [.. columns[0].Values.Select((_, row) => DateTime.UnixEpoch.AddMinutes(row))], columns));
}
