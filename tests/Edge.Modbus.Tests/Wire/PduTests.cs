using CsCheck;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;

namespace Edge.Modbus.Tests.Wire;

public class PduTests
{
    [Fact]
    public void Every_request_and_reply_reads_back_as_it_was_written() => Gen.Int.Check(
        seed =>
        {
            var (request, reply) = Generators.Exchange(new Random(seed));
            var (asked, answered) = (Pdu.Encode(request), Pdu.Encode(request, reply));
            var (requestAgain, replyAgain) = (Pdu.DecodeRequest(asked, out _), Pdu.DecodeReply(request, answered));

            Assert.InRange(Math.Max(asked.Length, answered.Length), 1, Frame.LongestPdu);
            Assert.Equal(request, requestAgain with { Words = request.Words });
            Assert.True(request.Words.SequenceEqual(requestAgain.Words) && reply.Words.SequenceEqual(replyAgain.Words));
            Assert.Equal(reply.Refusal, replyAgain.Refusal);
        },
        cases: 1000);

    [Fact]
    public void A_reply_of_another_length_or_function_answers_nothing() => Gen.Int.Check(
        seed =>
        {
            var (request, reply) = Generators.Exchange(new Random(seed));
            var pdu = Pdu.Encode(request, reply);

            Assert.Null(Pdu.DecodeReply(request, pdu.AsSpan(..^1)));
            Assert.Null(Pdu.DecodeReply(request, [.. pdu, 0]));
            Assert.Null(Pdu.DecodeReply(request, [(byte)(pdu[0] ^ 7), .. pdu[1..]]));
        },
        cases: 500);

    [Fact]
    public void Bits_are_packed_from_the_lowest_and_a_single_coil_is_FF00()
    {
        Assert.Equal(
            "0F0013000A02CD01", Convert.ToHexString(Pdu.Encode(Request.Write(Table.Coil, 19, [1, 0, 1, 1, 0, 0, 1, 1, 1, 0], false))));
        Assert.Equal("0500ACFF00", Convert.ToHexString(Pdu.Encode(Request.Write(Table.Coil, 172, [1], true))));
        Assert.Null(Pdu.DecodeReply(Request.Write(Table.Holding, 1, [3], true), [6, 0, 1, 0, 4]));
    }

    [Theory]
    [InlineData("2B0E0100", 1)]
    [InlineData("03000000", 3)]
    [InlineData("0300000000", 3)]
    [InlineData("030000007E", 3)]
    [InlineData("01000007D1", 3)]
    [InlineData("0500001234", 3)]
    [InlineData("100000000202ABCD", 3)]
    [InlineData("03FFFF0002", 2)]
    public void A_server_refuses_a_bad_request_with_the_right_code(string hex, int code)
    {
        Assert.Null(Pdu.DecodeRequest(Convert.FromHexString(hex), out var refusal));
        Assert.Equal(code, (int)refusal);
    }
}
