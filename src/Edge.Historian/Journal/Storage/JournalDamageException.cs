namespace Edge.Historian.Journal.Storage;

/// <summary>SQLite could read a row, but it does not hold what the journal wrote.</summary>
internal sealed class JournalDamageException(string what, Exception? cause = null) : Exception($"{what} cannot be decoded.", cause)
{
    public static bool IsDecodingError(Exception error) =>
        error is IOException or FormatException or ArgumentException or InvalidDataException or InvalidOperationException or System.Text.Json.JsonException;
}
