using System.Text.Json;
using System.Text.RegularExpressions;
using Edge.Service.Configuration;

namespace Edge.Host.Commissioning;

/// <summary>What the file of <c>edge init</c> has in place of OPC UA's keys and node ids.</summary>
internal static partial class ModbusTemplate
{
    public const string Advice = $"Put an address, counted from 0, in place of each {ModbusRules.Placeholder}, "
        + "and correct its table and type";

    public static string Plc(string endpoint) => $$"""
        "Endpoint": {{JsonSerializer.Serialize(endpoint)}},
        // Modbus has no security: whoever can reach the device can read and write it. Keep it on a closed network.
        "Security": "None",
        // Behind a gateway, the device's address on its serial line.
        "UnitId": 1,
        // Of values of 32 bits and more: ABCD, CDAB, BADC or DCBA. `edge check` tells a wrong one.
        "ByteOrder": "ABCD",
        // For a device that needs a rest between requests.
        // "Pause": "00:00:00.05",
        // A tag is TABLE:ADDRESS:TYPE, or coil:5 or discrete:5 for a bit. A manual's 40001 is holding:0, and its 30011 is input:10.
        // The types are int16, uint16, int32, uint32, float32 and float64.
        """;

    /// <summary>Gives each placeholder the table and the type that such a tag mostly has.</summary>
    public static string WithRegisters(string text) => NodeId().Replace(text, match => match.Groups[1].Value switch
    {
        "Permit" or "Hold" or "Wash" or "InService" or "Request" => $"coil:{ModbusRules.Placeholder}",
        "Heartbeat" or "Status" or "Running" => $"holding:{ModbusRules.Placeholder}:uint16",
        _ => $"holding:{ModbusRules.Placeholder}:float32",
    });

    [GeneratedRegex("nsu=urn:REPLACE;s=([^\"]+)")]
    private static partial Regex NodeId();
}
