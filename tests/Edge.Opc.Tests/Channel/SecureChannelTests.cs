using CsCheck;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Tests.Client;
using Edge.Opc.Tests.Rigs;
using Microsoft.Extensions.Time.Testing;
using static Edge.Opc.Tests.Channel.ChannelPair;

namespace Edge.Opc.Tests.Channel;

public class SecureChannelTests
{
    public static TheoryData<SecurityPolicy, SecurityMode> Secured => [.. OpcLinkTests.Securities.Where(row => row.Data.Item1 != SecurityPolicy.None)];

    // The expected bytes are asyncua's.
    [Fact]
    public void Keys_are_derived_as_another_stack_derives_them() => Assert.Equal(
        "dd585db0c102dd1a4c1ed4dd195606dec3f7a1c789afca78f9479ed3a5d668af" + "ce49cb8f1c65a827f412c48e71c9f9cb3b5c2ee2fc2e4b3bd46d4098b5e45475" + "a77832c6215b6e7ab85f2e668be7aeff",
        Convert.ToHexStringLower(SymmetricKeys.Derive(secret: Counting(64)[32..], seed: Counting(32), 80)));

    [Theory]
    [MemberData(nameof(OpcLinkTests.Securities), MemberType = typeof(OpcLinkTests))]
    public void A_message_of_any_length_arrives_whole_in_chunks_that_fit(SecurityPolicy policy, SecurityMode mode)
    {
        var pair = new ChannelPair(policy, mode);
        pair.Client.LastSent = uint.MaxValue - 1100;
        Gen.OneOf(Gen.Int[0, 40], Gen.Int[8120, 8180], Gen.Int[0, 40_000]).Check(length =>
        {
            var chunks = Seal(pair.Client, Counting(length));

            Assert.All(chunks, chunk => Assert.InRange(chunk.Length, 24, Limits.MinChunkBytes));
            Assert.True(Assert.Single(Open(pair.Server, chunks)).AsSpan().SequenceEqual(Counting(length)));
            Assert.True(length < 16 || (mode == SecurityMode.SignAndEncrypt) == (chunks[0].AsSpan().IndexOf(Counting(16)) < 0));
        });
        Assert.InRange(pair.Client.LastSent, 1u, 1023u);
    }

    [Theory]
    [InlineData(SecurityPolicy.Basic256Sha256, 2048, 3072)]
    [InlineData(SecurityPolicy.Aes256_Sha256_RsaPss, 3072, 2048)]
    public void An_opening_message_of_any_length_arrives_whole_under_unequal_keys(SecurityPolicy policy, int clientBits, int serverBits)
    {
        var pair = new ChannelPair(policy, SecurityMode.Sign, clientBits, serverBits);
        Gen.Int[0, 700].Check(length => Assert.Equal(Counting(length), Assert.Single(Open(pair.Server, Seal(pair.Client, Counting(length), FrameType.Open)))), cases: 25);
    }

    [Theory]
    [MemberData(nameof(Secured))]
    public void A_change_to_any_byte_is_refused_and_the_refusal_does_not_say_where(SecurityPolicy policy, SecurityMode mode)
    {
        var pair = new ChannelPair(policy, mode);
        var refusals = new HashSet<string>();
        foreach (var (type, step) in new[] { (FrameType.Message, 1), (FrameType.Open, 61) })
        {
            var chunk = Seal(pair.Client, Counting(50), type)[0];
            for (var i = 0; i < chunk.Length; i += step)
            {
                chunk[i] ^= 1;
                var refusal = Assert.Throws<OpcException>(() => Open(pair.Server, [chunk]));
                refusals.UnionWith(i >= SymmetricKeys.ClearBytes ? [refusal.Message] : []);
                chunk[i] ^= 1;
            }

            Assert.Single(Open(pair.Server, [chunk]));
        }

        Assert.Equal([SecureChannel.ChecksFailed().Message], refusals);
    }

    [Fact]
    public void A_chunk_sent_back_to_its_sender_is_refused()
    {
        var pair = new ChannelPair(SecurityPolicy.Basic256Sha256, SecurityMode.Sign);

        Assert.Equal(StatusCode.BadSecurityChecksFailed, Assert.Throws<OpcException>(() => Open(pair.Client, Seal(pair.Client, [1]))).Status);
    }

    [Fact]
    public void An_old_token_ends_for_the_server_with_the_first_use_of_the_new_and_for_the_client_after_its_grace()
    {
        var time = new FakeTimeProvider();
        var pair = new ChannelPair(SecurityPolicy.Basic256Sha256, SecurityMode.Sign, time: time);
        var (request, responses) = (Seal(pair.Client, [1]), Seal(pair.Server, [1]).Concat(Seal(pair.Server, [2])).ToList());
        time.Advance(TimeSpan.FromMinutes(45));
        pair.Renew(2);

        Assert.Single(Open(pair.Server, Seal(pair.Client, [2])));
        Assert.Equal(StatusCode.BadSecureChannelTokenUnknown, Assert.Throws<OpcException>(() => Open(pair.Server, request)).Status);
        time.Advance(TimeSpan.FromMinutes(29));
        Assert.Single(Open(pair.Client, responses[..1]));
        time.Advance(TimeSpan.FromMinutes(2));
        Assert.Equal(StatusCode.BadSecureChannelTokenUnknown, Assert.Throws<OpcException>(() => Open(pair.Client, responses[1..])).Status);
    }

    [Theory]
    [InlineData(1, Limits.Chunks)]
    [InlineData(1 << 16, Limits.MessageBytes >> 16)]
    public void A_message_is_refused_at_the_first_chunk_past_a_limit(int bytes, int chunks)
    {
        var (assembler, body) = (new MessageAssembler(), new byte[bytes]);
        Assert.All(Enumerable.Range(0, chunks), _ => Assert.Null(assembler.Add(FrameType.Message, Frames.More, 1, body)));

        Assert.Equal(StatusCode.BadTcpMessageTooLarge, Assert.Throws<OpcException>(() => assembler.Add(FrameType.Message, Frames.More, 1, body)).Status);
    }

    [Fact]
    public void An_aborted_message_leaves_nothing_behind()
    {
        var assembler = new MessageAssembler();
        assembler.Add(FrameType.Message, Frames.More, 1, new byte[5]);

        Assert.True(assembler.Add(FrameType.Message, Frames.Abort, 1, new byte[8]).Value.Aborted);
        assembler.Add(FrameType.Message, Frames.More, 2, new byte[1]);
        Assert.Equal(3, assembler.Add(FrameType.Message, Frames.Final, 2, new byte[2]).Value.Body.Length);
    }

    [Theory]
    [InlineData("tampered", true)]
    [InlineData("tampered", false)]
    [InlineData("replayed", true)]
    [InlineData("replayed", false)]
    [InlineData("reordered", true)]
    [InlineData("reordered", false)]
    public async Task A_tampered_replayed_or_reordered_chunk_closes_the_channel_and_the_link_recovers(string fault, bool toServer)
    {
        await using var rig = new Rig();
        await using var relay = new Relay(rig.Server.Port);
        var link = rig.Run(rig.Options with { Endpoint = relay.Endpoint });
        var tags = await rig.WatchLevelAsync(link);
        var (seen, held) = (0, Array.Empty<byte>());
        byte[][] Change(byte[] frame) => (fault, Interlocked.Increment(ref seen)) switch
        {
            ("tampered", 1) => [[.. frame[..^1], (byte)~frame[^1]]],
            ("replayed", 1) => [frame, frame],
            ("reordered", 1) when (held = frame) is not null => [],
            ("reordered", 2) => [frame, held],
            _ => [frame],
        };

        (relay.ToServer, relay.ToClient) = (toServer ? Change : relay.ToServer, toServer ? relay.ToClient : Change);
        await Wait.Until(() => link.Status.Connections == 2);

        Assert.True((toServer ? rig.ServerLog : rig.ClientLog).Has(fault == "tampered" ? "failed its security checks" : "lost, repeated or out of order"));
        await rig.StepLevelAsync(tags);
    }

    private static byte[] Counting(int length) => [.. Enumerable.Range(0, length).Select(i => (byte)i)];
}
