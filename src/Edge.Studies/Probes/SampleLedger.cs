using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Service.Probes;

namespace Edge.Studies.Probes;

/// <summary>What a loop's books will hold once the service has taken in all that waits for it.</summary>
internal sealed class SampleLedger
{
    private readonly Dictionary<Role, SampleBook> _books = [];

    /// <param name="recorded">The loop as the journal last has it; null if it does not.</param>
    public SampleLedger(ControlLoop? recorded, string loop, string dataDirectory)
    {
        foreach (var input in recorded?.Inputs ?? [])
        {
            input.Watch?.Lines.ToList().ForEach(Book(input.Role).Put);
        }

        foreach (var entry in SampleFile.Waiting(dataDirectory).SelectMany(path => Entries(path, loop)))
        {
            Enter(entry);
        }
    }

    public SampleBook Book(Role role) => _books.TryGetValue(role, out var book) ? book : _books[role] = new SampleBook();

    public void Enter(LabEntry entry)
    {
        var book = Book(entry.Role);
        List<Sample> lines = entry.Action switch
        {
            LabAction.Withdraw => [.. book.Lines.Where(line => line.Time == entry.Time).Select(line => line with { IsWithdrawn = true })],
            LabAction.Recalibrated => [new Sample(entry.Time, Verdict.Recalibrated)],
            _ => [Sample.After(book.Find(entry.Time, recalibration: false), entry)],
        };
        lines.ForEach(book.Put);
    }

    private static IEnumerable<LabEntry> Entries(string path, string loop)
    {
        try
        {
            return SampleFile.Read(path) is var file && file.Loop == loop ? file.Entries : [];
        }
        catch (Exception error) when (error is FileNotFoundException or InvalidDataException)
        {
            // The service has just taken it, or will say what is wrong with it.
            return [];
        }
    }
}
