using Edge.Service.Configuration;

namespace Edge.Service.Tests.Configuration;

public class ModbusRulesTests
{
    private const string Text = """
        { "Edge": {
          "Plcs": { "main": { "Endpoint": "modbus://127.0.0.1:1", "Security": "None", "Running": "holding:400:uint16" } },
          "Loops": {
            "postdn": {
              "Type": "Methanol", "Mode": "Active", "Target": 0.8,
              "Inputs": {
                "WaterFlow": { "Node": "input:0:float32", "Unit": "m3/h" },
                "NitrateIn": { "Node": "input:2:float32" }, "NitriteOut": { "Node": "input:4:float32" }
              },
              "Output": { "Node": "holding:0:float32", "Unit": "kg/h", "Max": 120, "MaxChangePerMinute": 6 },
              "Handshake": { "Permit": { "Node": "holding:100:uint16", "Bit": 3 }, "Applied": "holding:2:float32", "Heartbeat": "holding:4:uint16" }
            },
            "twin": {
              "Type": "Methanol", "Target": 0.8,
              "Inputs": {
                "WaterFlow": { "Node": "holding:50:float32", "Unit": "m3/h" },
                "NitrateIn": { "Node": "input:2:int16" }, "NitriteOut": { "Node": "input:5:int16" }
              },
              "Output": { "Unit": "kg/h", "Node": "holding:0:float32", "Max": 120, "MaxChangePerMinute": 6 }
            }
          }
        } }
        """;

    [Fact]
    public void Tags_that_are_only_read_may_overlap_and_a_twin_in_shadow_may_name_the_same_output()
    {
        var configuration = EdgeConfiguration.Parse(Text, connects: true, environment: [new("Edge__Plcs__main__Password", "left over")]);

        Assert.Equal("holding:100:uint16, Bit 3", $"{LoopNodes.Tag(configuration.Loop("postdn").Options, NodeUse.Permit).Address}");
    }

    [Theory]
    [InlineData("\"Security\": \"None\",", "", "main:Security must be set to None, since Modbus has no security")]
    [InlineData("\"None\"", "\"Basic256Sha256\"", "main:Security must be set to None")]
    [InlineData(":1\",", ":1/7\",", "main:Endpoint is no Modbus address.")]
    [InlineData("\"None\",", "\"None\", \"UnitId\": 256,", "main:UnitId is 256, but must be at least 0 and at most 255")]
    [InlineData("\"None\",", "\"None\", \"ByteOrder\": \"little\",", "one of: ABCD, CDAB, BADC, DCBA")]
    [InlineData("\"None\",", "\"None\", \"Pause\": \"00:50:00\",", "main:Pause is 00:50:00. Set it to at most")]
    [InlineData("\"None\",", "\"None\", \"UserName\": \"edge\",", "main:UserName is a key that only OPC UA has")]
    [InlineData("\"None\",", "\"None\", \"SecurityMode\": \"SignAndEncrypt\",", "main:SecurityMode is a key that only OPC UA has")]
    [InlineData("\"None\",", "\"None\", \"Standby\": \"modbus://127.0.0.1:2\",", "main:Standby is a key that only OPC UA has")]
    [InlineData("\"holding:400:uint16\"", "40401", "main:Running is no Modbus register. '40401' is a manual's number")]
    [InlineData("\"input:0:float32\"", "30011", "WaterFlow:Node is no Modbus register. '30011' is a manual's number")]
    [InlineData("input:0:float32", "ns=2;i=5", "An OPC UA node id needs an Endpoint with opc.tcp://")]
    [InlineData("input:0:float32", "inputs:0:float32", "unknown table 'inputs'")]
    [InlineData("input:0:float32", "input:0:real", "unknown type 'real'")]
    [InlineData("input:0:float32", "input:70000:float32", "out of range")]
    [InlineData("input:0:float32", "input:REPLACE:float32", "WaterFlow:Node still holds REPLACE")]
    [InlineData("input:0:float32\"", "input:0:float32\", \"Index\": 0", "WaterFlow:Index is a key that only OPC UA has")]
    [InlineData("input:0:float32\"", "input:0:float32\", \"Field\": \"PV\"", "WaterFlow:Field is a key that only OPC UA has")]
    [InlineData("\"Bit\": 3", "\"Bit\": 16", "Permit:Bit is 16, but holding:100:uint16 has bits 0 to 15")]
    [InlineData("holding:100:uint16", "coil:100", "Permit:Bit needs an integer register")]
    [InlineData("holding:4:uint16", "input:40:uint16", "Heartbeat is input:40:uint16, but Edge writes this tag")]
    [InlineData("holding:4:uint16", "discrete:4", "Name a holding register or a coil")]
    [InlineData("holding:4:uint16", "holding:3:uint16", "Heartbeat is holding:3:uint16, which Edge writes, "
        + "and it overlaps holding:2:float32")]
    [InlineData("holding:4:uint16", "holding:100:uint16", "the Handshake:Permit of loop 'postdn'")]
    [InlineData("holding:4:uint16", "holding:400:uint16", "the Running of PLC 'main'")]
    [InlineData("holding:4:uint16", "holding:51:uint16", "the Inputs:WaterFlow:Node of loop 'twin'")]
    [InlineData("holding:50:float32", "holding:0:float32", "the Inputs:WaterFlow:Node of loop 'twin'")]
    [InlineData("holding:2:float32", "holding:0:float32", "the Handshake:Applied of loop 'postdn'")]
    [InlineData("\"kg/h\", \"Node\": \"holding:0", "\"kg/h\", \"Node\": \"holding:49", "twin:Output:Node is holding:49:float32")]
    [InlineData("modbus://", "opc.tcp://", "A Modbus register needs an Endpoint with modbus://")]
    [InlineData("modbus://127.0.0.1:1\",", "opc.tcp://127.0.0.1:1\", \"UnitId\": 1,", "main:UnitId is a key that only Modbus has")]
    public void A_mistake_is_named_by_its_key(string right, string wrong, string said)
    {
        Assert.Contains(right, Text);

        var error = Assert.Throws<UsageException>(() => EdgeConfiguration.Parse(Text.Replace(right, wrong), connects: true));

        Assert.Contains(said, error.Message);
    }
}
