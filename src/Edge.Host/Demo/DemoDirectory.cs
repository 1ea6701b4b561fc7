using Edge.Service;
using Edge.Service.Running;

namespace Edge.Host.Demo;

/// <summary>Gives each demo a fresh start, so that every run records the same, without losing what an earlier one left.</summary>
internal static class DemoDirectory
{
    private const string Marker = "demo.txt";

    public static bool Is(string folder) => File.Exists(Path.Combine(folder, Marker));

    /// <returns>Where an earlier demo's journal and state were moved; null if there was none.</returns>
    public static string? Prepare(string folder)
    {
        using var held = DataLock.Take(folder);
        var left = Directory.GetFileSystemEntries(folder, "journal*").Concat(Directory.GetDirectories(folder, "state")).ToList();
        if (left.Count > 0 && !Is(folder))
        {
            throw new UsageException($"{folder} holds the history of a service, and the demo would mix simulated data into it. Give --data another folder.");
        }

        File.WriteAllText(Path.Combine(folder, Marker), "The data in this folder are simulated: edge demo wrote them.\n");
        if (left.Count == 0)
        {
            return null;
        }

        var earlier = Enumerable.Range(1, int.MaxValue).Select(n => Path.Combine(folder, "earlier", $"{n}")).First(path => !Path.Exists(path));
        Directory.CreateDirectory(earlier);
        left.AddRange(Directory.GetDirectories(folder, "samples"));
        left.ForEach(entry => Directory.Move(entry, Path.Combine(earlier, Path.GetFileName(entry))));
        return earlier;
    }
}
