using Edge.Modbus.Tests.Rigs;

namespace Edge.Modbus.Tests;

public class RegisterTests
{
    [Fact]
    public void Every_register_reads_back_from_its_text_and_from_its_manual_number() => Generators.Registers(65_532).Check(
        register =>
        {
            Assert.Equal(register, Register.Parse($"{register}"));
            Assert.Equal(Register.At(register.Table, register.Start), Register.FromManualNumber(register.ManualNumber));
        },
        cases: 500);

    [Theory]
    [InlineData(" Holding : 40001 : UINT16 ", "holding:40001:uint16")]
    [InlineData("input:65535:int16", "input:65535:int16")]
    [InlineData("coil:007", "coil:7")]
    public void Case_and_spaces_do_not_matter_and_any_address_on_the_wire_is_valid(string text, string meant) =>
        Assert.Equal(meant, $"{Register.Parse(text)}");

    [Theory]
    [InlineData("30011", "It means input:10.")]
    [InlineData("40001", "It means holding:0.")]
    [InlineData("400101:float32", "It means holding:100.")]
    [InlineData("10005", "It means discrete:4.")]
    [InlineData("00005", "It means coil:4.")]
    [InlineData("40000", "TABLE:ADDRESS:TYPE")]
    [InlineData("", "TABLE:ADDRESS:TYPE")]
    [InlineData("holding:1:int16:2", "TABLE:ADDRESS:TYPE")]
    [InlineData("register:1:int16", "unknown table 'register'")]
    [InlineData("4:1:int16", "unknown table '4'")]
    [InlineData("holding:1:real", "unknown type 'real'. The types are int16, uint16, int32, uint32, float32, float64.")]
    [InlineData("holding:1:bit", "unknown type")]
    [InlineData("holding:1", "has no type")]
    [InlineData("coil:1:int16", "Write coil:1.")]
    [InlineData("holding:-1:int16", "from 0 to 65535")]
    [InlineData("holding:0x10:int16", "decimal")]
    [InlineData("holding:65536:int16", "from 0 to 65535")]
    [InlineData("holding:400101:int16", "A manual's 400101 is holding:100.")]
    [InlineData("holding:65535:float32", "beyond the last address")]
    public void A_wrong_one_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Register.Parse(text)).Message);

    [Theory]
    [InlineData("modbus://plc", "modbus://plc:502")]
    [InlineData(" MODBUS://[::1]:5020/ ", "modbus://[::1]:5020")]
    [InlineData("modbus://plc:502/3", "UnitId")]
    [InlineData("modbus://plc:0", "no valid host and port")]
    [InlineData("modbus://plc:70000", "no valid host and port")]
    [InlineData("modbus+tcp://plc", "does not start with modbus://")]
    [InlineData("modbus://me:secret@plc", "no user name")]
    public void An_endpoint_is_a_host_and_a_port(string text, string outcome)
    {
        var said = ModbusEndpoint.TryParse(text, out var endpoint, out var problem) ? $"{endpoint}" : problem;

        Assert.Contains(outcome, said);
        Assert.DoesNotContain("secret", said);
    }
}
