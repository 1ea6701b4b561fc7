using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Estimators.State;

namespace Edge.Control.Loops;

/// <summary>A state that is kept in memory for hours and seldom needed. As plain JSON it would be larger than the law that it came from.</summary>
internal sealed class PackedState
{
    private readonly byte[] _bytes;

    public PackedState(IPersistent source)
    {
        using var packed = new MemoryStream();
        using (var brotli = new BrotliStream(packed, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(brotli, StateArchive.Save(source));
        }

        _bytes = packed.ToArray();
    }

    private PackedState(byte[] bytes) => _bytes = bytes;

    public int Length => _bytes.Length;

    /// <summary>Carries one, or the lack of one, in another state.</summary>
    public static void Persist(StateArchive archive, string name, ref PackedState? state)
    {
        var text = state is null ? "" : Convert.ToBase64String(state._bytes);
        archive.Value(name, ref text);
        if (archive.IsRestoring)
        {
            state = text.Length == 0 ? null : new PackedState(Convert.FromBase64String(text));
        }
    }

    public JsonObject Unpack()
    {
        using var brotli = new BrotliStream(new MemoryStream(_bytes), CompressionMode.Decompress);
        return JsonNode.Parse(brotli)!.AsObject();
    }
}
