namespace Edge.Modbus.Tests.Rigs;

/// <summary>A connection that ignores what is sent, and answers with what another stream holds.</summary>
internal sealed class DeafStream(Stream replies) : MemoryStream
{
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        replies.ReadAsync(buffer, cancellationToken);
}
