using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Server;
using Edge.Opc.Services;
using Edge.Opc.Tests.Channel;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Fuzzing;

/// <summary>Plays a whole conversation to a rig's server, in memory, with one part of it damaged.</summary>
internal sealed class ServerTarget(Rig rig)
{
    private static readonly Type[] Requests = [.. Messages.Types.Values.Where(type => type.IsAssignableTo(typeof(IRequest))).OrderBy(type => type.Name)];
    private readonly byte[] _secureOpening = ChannelPair.Seal(
        new(isClient: true, TimeProvider.System) { Keys = new(PolicySuite.Of(SecurityPolicy.Basic256Sha256), rig.ClientStore.Identity, rig.ServerStore.Identity) },
        Mutator.Encode(default(RequestHeader), new OpenSecureChannelRequest(0, TokenRequest.Issue, SecurityMode.Sign, new byte[32], 0)), FrameType.Open)[0];

    public void Run(Mutator mutator)
    {
        var stream = new ScriptedStream();
        var connection = new ServerConnection(rig.Server, stream, "opc.tcp://fuzz.invalid");
        stream.Frames = Conversation(mutator, connection).GetEnumerator();
        connection.RunAsync().GetAwaiter().GetResult();

        using var batch = rig.Server.Batch();
        rig.Server.Sessions.CloseWhere(_ => true);
        Assert.Equal(0, rig.Server.MonitoredItems);
        Assert.DoesNotContain(rig.ServerLog.Lines, line => line.StartsWith("Error", StringComparison.Ordinal));
        rig.ServerLog.Lines.Clear();
        rig.Requests.Clear();
    }

    private IEnumerable<byte[]> Conversation(Mutator mutator, ServerConnection connection)
    {
        var (channel, hello) = (new SecureChannel(isClient: true, TimeProvider.System), new UaWriter());
        Frames.Write(hello, FrameType.Hello, new Hello(TransportLimits.Ours, "opc.tcp://fuzz.invalid"));
        yield return mutator.Random.Next(30) == 0 ? mutator.MutateFrame(hello.Written.ToArray()) : hello.Written.ToArray();

        // Certificates are slow to read, so few inputs damage one.
        if (mutator.Random.Next(30) == 0)
        {
            yield return mutator.MutateFrame(_secureOpening);
            yield break;
        }

        var (step, damaged) = (0, mutator.Random.Next(12));
        foreach (var request in Script(mutator))
        {
            var session = rig.Server.Sessions.All.FirstOrDefault();
            var body = Mutator.Encode(new RequestHeader(session?.Token ?? default, default, 1), request);
            var (damage, whole) = (step++ == damaged, mutator.Random.Next(4) == 0);
            var type = step == 1 ? FrameType.Open : FrameType.Message;
            var frame = ChannelPair.Seal(channel, damage && !whole ? mutator.Mutate(body) : body, type)[0];
            yield return damage && whole ? mutator.MutateFrame(frame) : frame;
            if (step == 1)
            {
                channel.Id = connection.Channel.Id;
                channel.AddToken(1, TimeSpan.FromHours(1), null, null);
            }
        }
    }

    private IEnumerable<IRequest> Script(Mutator mutator)
    {
        var (level, setpoint) = (rig.Level.Node.Id, rig.Setpoint.Node.Id);
        yield return new OpenSecureChannelRequest(0, TokenRequest.Issue, SecurityMode.None, null, 0);
        yield return RawClient.NewSession;
        yield return new ActivateSessionRequest(default, [], [], ExtensionObject.From(new AnonymousToken("anonymous")), default);
        yield return new CreateSubscriptionRequest(0, 30, 10, 1, true, 0);
        var id = rig.Server.Sessions.All.SelectMany(session => session.Subscriptions.All).FirstOrDefault()?.Id ?? 0;
        yield return new CreateItemsRequest(id, Timestamps.Both,
            [new(new(level), MonitoringMode.Reporting, 1, 0), new(new(setpoint), MonitoringMode.Reporting, 2, 0, ExtensionObject.From(new DataChangeFilter(1, 0, 0)))]);
        IRequest[] sensible =
        [
            new PublishRequest([new(id, 1)]), new RepublishRequest(id, 1), new ModifySubscriptionRequest(id, 100, 30, 10, 0, 0), new SetPublishingModeRequest(false, [id]),
            new DeleteItemsRequest(id, [1, 2]), new DeleteSubscriptionsRequest([id]), new ReadRequest(0, Timestamps.Both, [new(level), new(setpoint, AttributeId.DataType)]),
            new WriteRequest([new(setpoint, AttributeId.Value, null, new(Variant.Of(OpcDataType.Float, mutator.Random.Next())))]),
            new BrowseRequest(default, 1, [new(StandardNodes.Objects, BrowseDirection.Both, StandardNodes.Hierarchical)]),
            new TranslatePathsRequest([new(level, [new(StandardNodes.HasProperty, false, true, new(0, "EngineeringUnits"))])]),
        ];
        for (var i = 0; i < 7; i++)
        {
            yield return mutator.Random.Next(4) == 0 ? (IRequest)mutator.Arbitrary.Of(mutator.Pick(Requests)) : mutator.Pick(sensible);
        }
    }

    /// <summary>Makes each frame only when it is read, so that it can use what the server made of the one before.</summary>
    private sealed class ScriptedStream : MemoryStream
    {
        private ReadOnlyMemory<byte> _rest;

        public IEnumerator<byte[]> Frames { get; set; }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            _rest = _rest.IsEmpty && Frames.MoveNext() ? Frames.Current : _rest;
            var count = Math.Min(buffer.Length, _rest.Length);
            _rest[..count].CopyTo(buffer);
            _rest = _rest[count..];
            return new(count);
        }
    }
}
