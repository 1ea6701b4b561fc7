using CsCheck;
using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Tests.Binary;

public class CodecTests
{
    [Fact]
    public void Every_message_comes_back_as_it_was_written() => Gen.Int.Check(seed =>
    {
        var arbitrary = new Arbitrary(seed);
        foreach (var type in Messages.Types.Values.OrderBy(type => type.Name))
        {
            var (header, message, writer) = ((RequestHeader)arbitrary.Of(typeof(RequestHeader)), (IMessage)arbitrary.Of(type), new UaWriter());
            Messages.Write(writer, header, message);

            var reader = new UaReader(writer.Written);
            var encoding = reader.ReadNodeId();
            Assert.Equal(Arbitrary.Spell(header), Arbitrary.Spell(reader.Read<RequestHeader>()));
            Assert.Equal(Arbitrary.Spell(message), Arbitrary.Spell(Messages.Read<IMessage>(encoding, reader)));
            Assert.Equal(0, reader.Remaining);
        }
    }, cases: 60);

    [Fact]
    public void Every_value_comes_back_whole_and_is_refused_when_cut_short() => Gen.Int.Check(seed =>
    {
        var (value, writer) = ((DataValue)new Arbitrary(seed).Of(typeof(DataValue)), new UaWriter());
        writer.Write(value);

        Assert.Equal(Arbitrary.Spell(value), Arbitrary.Spell(new UaReader(writer.Written).ReadDataValue()));
        var skipping = new UaReader(writer.Written) { SkipArrayValues = true };
        Assert.Equal((value.ServerTime, 0), (skipping.ReadDataValue().ServerTime, skipping.Remaining));
        Assert.Throws<OpcException>(() => new UaReader(writer.Written[..(int)((uint)seed % writer.Length)]).ReadDataValue());
    }, cases: 2000);

    [Fact]
    public void Every_node_address_is_read_back_from_its_text() => Gen.Int.Check(seed =>
    {
        var arbitrary = new Arbitrary(seed);
        var (id, uri) = ((NodeId)arbitrary.Of(typeof(NodeId)), $"urn:%3B{arbitrary.Of(typeof(string))}");
        if (id.Text != "")
        {
            Assert.All([new(null, id), new NodeAddress(uri, id with { Namespace = 0 })], address => Assert.Equal(address, NodeAddress.Parse(address.ToString())));
        }
    }, cases: 500);

    [Theory]
    [InlineData("0048", "i=72")]
    [InlineData("01004800", "i=72")]
    [InlineData("02000048000000", "i=72")]
    [InlineData("01050104", "ns=5;i=1025")]
    [InlineData("0301000300000041C3B6", "ns=1;s=Aö")]
    [InlineData("040400" + "3322110055447766" + "8899AABBCCDDEEFF", "ns=4;g=00112233-4455-6677-8899-aabbccddeeff")]
    [InlineData("0502000200000000FF", "ns=2;b=AP8=")]
    public void Each_form_of_node_id_is_read(string hex, string text) => Assert.Equal(NodeAddress.Parse(text).Id, Reader(hex).ReadNodeId());

    [Fact]
    public void Picoseconds_matrices_diagnostics_and_latin_1_are_passed_over()
    {
        var reader = Reader("3F" + "C3" + "020000000708" + "020000000100000002000000" + "00000040" + "0100000000000000" + "FFFF" + "0200000000000000" + "FFFF"
            + "7F" + new string('0', 32) + "0100000041" + "00000080" + "00" + "02000000B043");

        var value = reader.ReadDataValue();
        reader.ReadDiagnosticInfo();

        Assert.Equal(("[7, 8]", StatusCode.Uncertain, 1, 2), (value.Value.ToString(), value.Status, value.SourceTime.Ticks, value.ServerTime.Ticks));
        Assert.Equal("\uFFFDC", reader.ReadString());
    }

    [Theory]
    [InlineData("0CFFFFFF7F", 0, "ends too early")] // A string of 2 GB
    [InlineData("0FFFFFFF7F", 0, "ends too early")]
    [InlineData("16000001FFFFFF7F", 0, "ends too early")]
    [InlineData("83A1860100", 100_001, "at most 100000")]
    [InlineData("8BA0860100", 10, "claims 100000 elements")]
    [InlineData("8005000000", 10, "no type")]
    [InlineData("3F", 10, "unknown type")]
    [InlineData("1818181818181818181818181818181818", 10, "nested more than 16")]
    [InlineData("194040404040404040404040404040404040", 10, "nested more than 16")]
    public void A_claim_past_a_limit_is_refused_before_anything_is_allocated(string hex, int padding, string complaint)
    {
        var reader = Reader(hex + new string('0', 2 * padding));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Record.Exception(() => reader.ReadVariant());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000);
        Assert.Contains(complaint, Assert.IsType<OpcException>(refusal).Message);
    }

    [Fact]
    public void Arrays_that_are_each_within_the_limit_are_refused_in_sum()
    {
        var bytes = "83A0860100" + new string('0', 2 * Limits.ArrayLength);

        Assert.Contains("too many elements in all", Assert.Throws<OpcException>(() => Reader("9806000000" + string.Concat(Enumerable.Repeat(bytes, 6))).ReadVariant()).Message);
    }

    private static UaReader Reader(string hex) => new(Convert.FromHexString(hex));
}
