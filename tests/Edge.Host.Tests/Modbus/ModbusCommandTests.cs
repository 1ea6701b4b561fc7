using Edge.Modbus;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;

namespace Edge.Host.Tests.Modbus;

/// <summary>Commissioning a device. Every test also sees that nothing is written to it.</summary>
public sealed class ModbusCommandTests : IDisposable
{
    private const string Swapped = "\"ByteOrder\": \"CDAB\",";

    private readonly ScratchFolder _folder = new();
    private readonly MockDevice _device = ModbusPlant.Device(ByteOrder.CDAB);

    public void Dispose()
    {
        _device.Dispose();
        _folder.Dispose();
        Assert.DoesNotContain(_device.Requests, request => request.IsWrite);
    }

    [Fact]
    public async Task Init_writes_a_file_that_browse_can_use_and_that_check_accepts_once_it_is_filled_in()
    {
        var file = _folder.File("plant.json");
        var init = await Cli.Run("init", "--config", file, "--type", "Methanol", "--endpoint", $"{_device.Endpoint}");
        Assert.Contains("Modbus has none", init.Output);
        Assert.Contains($"Connected to {_device.Endpoint}", init.Output);
        Assert.Equal(0, (await Cli.Run("browse", "main", "--config", file, "--registers", "input:0-7")).ExitCode);
        var unfilled = await Cli.Run("check", "--config", file);
        Assert.Equal((2, true), (unfilled.ExitCode, unfilled.Error.Contains("NitrateIn:Node still holds REPLACE")));

        var text = File.ReadAllText(file).Replace("\"ABCD\"", "\"CDAB\"").Replace(":5080", ":0");
        foreach (var (role, address) in new[] { ("WaterFlow", 0), ("NitrateIn", 2), ("NitriteOut", 4) })
        {
            text = text.Replace($"\"{role}\": {{ \"Node\": \"holding:REPLACE", $"\"{role}\": {{ \"Node\": \"input:{address}");
        }

        var check = await Cli.Run("check", "--config", _folder.Write("plant.json", text));
        Assert.True(check.ExitCode == 0, check.Output + check.Error);
        Assert.Contains("15 mg/L [0000 4170]", check.Output);
    }

    [Theory]
    [InlineData("ABCD")]
    [InlineData("BADC")]
    [InlineData("DCBA")]
    public async Task Check_names_the_byte_order_that_gives_plausible_values(string wrong)
    {
        var check = await CheckAsync($"\"ByteOrder\": \"{wrong}\"");

        Assert.Equal(1, check.ExitCode);
        Assert.Contains("15 mg/L with ByteOrder CDAB", check.Output);
        Assert.Contains("and CDAB gives 4. Set ByteOrder to CDAB", check.Output);
    }

    [Theory]
    [InlineData("input:0:float32", "holding:4:float32", "no such address (exception 2). It would read 0.75 m3/h at input:4:float32")]
    [InlineData("input:6:float32", "input:7:float32", "no such address (exception 2). It would read 30 kg/h at input:6:float32")]
    [InlineData("input:2:float32", "input:3:float32", "15 mg/L at input:2:float32")]
    [InlineData("input:2:float32", "input:30003:float32", "If 30003 is a manual's number, it means input:2.")]
    [InlineData("discrete:0", "discrete:1", "It would read true at discrete:0.")]
    public async Task Check_names_a_wrong_address_and_where_the_value_may_be(string right, string wrong, string said)
    {
        var check = await CheckAsync(Swapped, ModbusPlant.Loop().Replace(right, wrong));

        Assert.Equal(1, check.ExitCode);
        Assert.Contains(said, check.Output);
    }

    [Fact]
    public async Task Check_points_to_the_unit_when_a_gateway_refuses_everything_or_nothing_answers()
    {
        _device.Intercept = _ => Reply.Refused(Refusal.GatewayGetsNoAnswer);
        var refused = await CheckAsync("\"UnitId\": 7");
        Assert.Contains("The gateway gets no answer from this unit (exception 11).", refused.Output);
        Assert.Contains("Check UnitId, which is 7", refused.Output);

        _device.Send = _ => [];
        var silent = await Cli.Run(
            "check", "--config", _folder.Write("plant.json", ModbusPlant.Configuration(_device).Replace("00:00:20", "00:00:00.5")));
        Assert.Equal((1, true), (silent.ExitCode, silent.Output.Contains("Check UnitId, which is 1")));
    }

    [Fact]
    public async Task Check_warns_of_an_Active_loop_without_Running_and_of_a_counter_that_stands_still()
    {
        Assert.Contains("there is no Running counter", (await CheckAsync(Swapped)).Output);
        Assert.DoesNotContain("Running", (await CheckAsync(Swapped, ModbusPlant.Loop(mode: "Shadow"))).Output);

        _device["input:8:uint16"] = 5;
        var check = await CheckAsync($"{Swapped} \"Running\": \"input:8:uint16\", \"RunningTimeout\": \"00:00:00.1\"");
        Assert.Equal(
            (0, true, false), (check.ExitCode, check.Output.Contains("has not moved"), check.Output.Contains("no Running counter")));
    }

    [Fact]
    public async Task Check_warns_when_the_requests_do_not_fit_into_the_sample_period()
    {
        const string Slow = $"{Swapped} \"Pause\": \"00:00:00.02\"";

        var check = await CheckAsync(Slow);

        Assert.Contains("A poll takes 2, and a cycle with every loop Active 4 more.", check.Output);
        Assert.Contains("so cycles may be missed", check.Output);
        Assert.DoesNotContain("missed", (await CheckAsync(Slow, ModbusPlant.Loop().Replace("00:00:00.1", "00:01:00"))).Output);
    }

    [Fact]
    public async Task A_manual_s_number_is_refused_with_its_translation()
    {
        var check = await CheckAsync(Swapped, ModbusPlant.Loop().Replace("input:2:float32", "30011"));

        Assert.Equal((2, true), (check.ExitCode, check.Error.Contains("It means input:10.")));
    }

    [Fact]
    public async Task Browse_shows_each_type_and_order_and_finds_a_reading_even_where_floats_come_only_whole()
    {
        _device["input:10:int16"] = 149;
        _device.Intercept = request => request.Start < 8 && (request.Start % 2, request.Count % 2) != (0, 0)
            ? Reply.Refused(Refusal.IllegalAddress)
            : null;

        var table = await Cli.Run("browse", $"{_device.Endpoint}", "--registers", "input:0-12");
        var found = await Cli.Result("browse", $"{_device.Endpoint}", "--registers", "input:0-12", "--find", "15,0");

        Assert.Matches(@"input:4 +30005 +0000 +0 +0 +0\.75", table.Output);
        Assert.Contains("Left out: 4 of 13", table.Output);
        var matches =
            from match in found.GetProperty("matches").EnumerateArray()
            let reading = match.GetProperty("reading")
            select $"{reading.GetProperty("node")} {reading.GetProperty("byteOrder")} /{match.GetProperty("divisor")}";
        Assert.Superset(new HashSet<string> { "input:2:float32 CDAB /1", "input:10:int16  /10" }, matches.ToHashSet());
    }

    [Theory]
    [InlineData(2, "Say which addresses", "browse", "DEVICE")]
    [InlineData(2, "It means input:0-39", "browse", "DEVICE", "--registers", "30001-30040")]
    [InlineData(2, "is no range", "browse", "DEVICE", "--registers", "input:0-70000")]
    [InlineData(2, "at most 2,000", "browse", "DEVICE", "--registers", "input:0-2000")]
    [InlineData(2, "--unit-id", "browse", "DEVICE", "--registers", "input:0", "--unit-id", "256")]
    [InlineData(2, "--user is only for OPC UA", "browse", "DEVICE", "--registers", "input:0", "--user", "me")]
    [InlineData(2, "--registers is only for Modbus", "browse", "opc.tcp://127.0.0.1:1", "--registers", "input:0")]
    [InlineData(1, "gives none of these addresses", "browse", "DEVICE", "--registers", "coil:0-3")]
    [InlineData(2, "Modbus has no security", "init", "--endpoint", "DEVICE", "--security", "Basic256Sha256")]
    [InlineData(2, "--modbus: 'many'", "simulate", "--modbus", "many")]
    [InlineData(2, "add --modbus", "simulate", "--byte-order", "CDAB")]
    public async Task A_wrong_call_says_why(int exitCode, string said, params string[] args)
    {
        var call = await Cli.Run([.. args.Select(arg => arg.Replace("DEVICE", $"{_device.Endpoint}"))]);

        Assert.Equal(exitCode, call.ExitCode);
        Assert.Contains(said, call.Error);
    }

    [Fact]
    public async Task Simulate_prints_a_map_on_loopback_that_has_the_example_s_registers()
    {
        var call = await Cli.Run("simulate", "--modbus", "0", "--port", "0", "--security", "None", "--speed", "100000", "--days", "0.001");
        var example = Service.Configuration.EdgeConfiguration.Load(Repository.File("examples/modbus.json"), connects: true).Loops.Single();

        Assert.Contains("Listening on modbus://127.0.0.1:", call.Output);
        foreach (var node in Service.Configuration.LoopNodes.Of(example.Options).Where(node => node.Node is not null))
        {
            Assert.Matches($@" {node.Node} +\d+ +Denitrifier\.{node.Entry.Split(':')[^1].Replace("Output", "Remote")}\b", call.Output);
        }
    }

    private Task<Cli> CheckAsync(string keys, string loop = null) =>
        Cli.Run("check", "--config", _folder.Write("plant.json", ModbusPlant.Configuration(_device, keys, loop)));
}
