using Edge.Modbus;
using Edge.Modbus.Tests.Rigs;

namespace Edge.Host.Tests.Modbus;

/// <summary>A methanol loop's registers, and a configuration for them.</summary>
internal static class ModbusPlant
{
    public const string Remote = "holding:0:float32", Heartbeat = "holding:2:uint16", Applied = "input:6:float32";

    public static MockDevice Device(ByteOrder order = ByteOrder.ABCD) => new(order)
    {
        ["input:0:float32"] = 800,
        ["input:2:float32"] = 15,
        ["input:4:float32"] = 0.75,
        [Applied] = 30,
        ["discrete:0"] = 1,
        [Remote] = 0,
        [Heartbeat] = 0,
        ["holding:3:uint16"] = 0,
    };

    public static string Loop(string plc = "main", string mode = "Active") => $$"""
        {
          "Type": "Methanol", "Plc": "{{plc}}", "Mode": "{{mode}}", "SamplePeriod": "00:00:00.1", "Target": 0.8,
          "Inputs": {
            "WaterFlow": { "Node": "input:0:float32", "Unit": "m3/h", "Max": 5000 },
            "NitrateIn": { "Node": "input:2:float32", "Max": 50 },
            "NitriteOut": { "Node": "input:4:float32", "Max": 10 }
          },
          "Output": { "Node": "{{Remote}}", "Unit": "kg/h", "Max": 120, "MaxChangePerMinute": 1800 },
          "Handshake": { "Permit": "discrete:0", "Applied": "{{Applied}}", "Heartbeat": "{{Heartbeat}}", "Status": "holding:3:uint16" },
          "Tuning": { "CarbonDemand": 4 }
        }
        """;

    public static string Configuration(MockDevice device, string keys = "", string loop = null) => $$"""
        { "Logging": { "LogLevel": { "Default": "None" } }, "Edge": {
          "Dashboard": { "Enabled": false },
          "Plcs": { "main": { "Endpoint": "{{device.Endpoint}}", "Security": "None", "Timeout": "00:00:20", {{keys}} } },
          "Loops": { "postdn": {{loop ?? Loop()}} } } }
        """;
}
