using System.Text.Json;
using Edge.Host.Tests.Running;
using Edge.Opc;
using Edge.Opc.Binary;
using Edge.Opc.Server;
using Edge.Opc.Services;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Tags;

/// <summary>What a server says of its own limits and its place in a pair, as <c>edge check</c> and the service take it.</summary>
public sealed class ServerLimitsTests : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();

    private string File => _folder.Write("plant.json", _plc.Configuration());

    public async ValueTask DisposeAsync()
    {
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_server_that_monitors_too_few_tags_is_a_warning_and_its_loop_is_controlled()
    {
        _plc.Server.MaxMonitoredItems = 2;

        var (problems, warnings) = await CheckAsync();
        await using var host = await _plc.Clock.StartAsync(EdgeConfiguration.Load(File, connects: true));
        await _plc.Gets("Remote", 3);

        Assert.Empty(problems);
        Assert.Single(warnings, warning => warning.Contains("monitors only 2 of 5 tags, so Edge polls 3"));
    }

    [Theory]
    [InlineData("InstrumentRange", 0, 100, 1, 0)]
    [InlineData("InstrumentRange", 5, 120, 1, 0)]
    [InlineData("InstrumentRange", 0, 120, 0, 0)]
    [InlineData("InstrumentRange", 0, 0, 0, 0)]
    [InlineData("EURange", 0, 100, 0, 1)]
    public async Task Limits_beyond_a_tag_s_range_are_found(string property, double low, double high, int problems, int warnings)
    {
        AddProperty("Remote", property, ExtensionObject.From(new ValueRange(low, high)));

        var found = await CheckAsync();

        bool Quotes(string text) => text.Contains($"Edge may write 0 to 120, but its {property} is {low} to {high}.");
        Assert.Equal((problems, warnings), (found.Problems.Count(Quotes), found.Warnings.Count(Quotes)));
    }

    [Theory]
    [InlineData("mV", 1)]
    [InlineData("L/h", 1)]
    [InlineData("KG/H", 0)]
    public async Task Any_other_unit_is_a_warning(string unit, int warnings)
    {
        AddProperty("Remote", "EngineeringUnits", ExtensionObject.From(new EUInformation(null, -1, new(unit), default)));

        Assert.Equal(warnings, (await CheckAsync()).Warnings.Count(warning => warning.Contains($"gives its unit as {unit}")));
    }

    [Fact]
    public async Task The_first_alarm_of_a_refused_setpoint_quotes_the_server()
    {
        _plc.RefusesSetpoint = true;
        await using var host = await _plc.Clock.StartAsync(EdgeConfiguration.Load(File, connects: true));

        await Wait.Until(() => host.Service.Loops.Single().Inspect((loop, _) =>
            loop.Alarms.Active.Any(alarm => alarm.Code == "setpoint-refused" && alarm.Cause.Contains("BadUserAccessDenied"))));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(199, 1)]
    [InlineData(200, 0)]
    public async Task A_server_that_is_used_alone_and_is_not_healthy_is_a_warning(byte level, int warnings)
    {
        using (_plc.Server.Batch())
        {
            _plc.Server.Space.Set(_plc.Server.Space.Find(StandardNodes.ServiceLevel), new(OpcDataType.Byte, level));
        }

        Assert.Equal(warnings, (await CheckAsync()).Warnings.Count(warning => warning.Contains($"ServiceLevel is {level}")));
    }

    private void AddProperty(string tag, string name, ExtensionObject value)
    {
        using var batch = _plc.Server.Batch();
        var property = new Node(new(2, $"{tag}#{name}"), NodeClass.Variable, new(0, name), StandardNodes.PropertyType);
        _plc.Server.Space.Set(_plc.Server.Space.Add(_plc[tag].Node, StandardNodes.HasProperty, property), Variant.Of(value));
    }

    private async Task<(string[] Problems, string[] Warnings)> CheckAsync()
    {
        var result = (await Cli.Run("check", "--json", "--config", File)).Json;
        return (result.GetProperty("problems").Deserialize<string[]>(), result.GetProperty("warnings").Deserialize<string[]>());
    }
}
