using Edge.Historian.Journal;
using Edge.Service.Recording;

namespace Edge.Service.Running;

/// <summary>Keeps a second Edge out of a data directory. The system lets go of the lock however the process ends.</summary>
internal sealed class DataLock(string dataDirectory, DiskWait? disk = null) : IDisposable
{
    private FileStream? _file;

    /// <summary>Why the lock is not held; null when it is.</summary>
    public string? Problem { get; private set; }

    /// <summary>Whether that is because another Edge holds it.</summary>
    public bool IsAnothers { get; private set; }

    private string File => Path.Combine(dataDirectory, "edge.lock");

    /// <summary>A disk that fails is no reason to refuse: it shows in <see cref="Problem"/>.</summary>
    /// <exception cref="FailureException">Another Edge holds the lock.</exception>
    public static DataLock Take(string dataDirectory, DiskWait? disk = null)
    {
        var taken = new DataLock(dataDirectory, disk);
        taken.Try();
        return taken.IsAnothers ? throw new FailureException(taken.Problem!) : taken;
    }

    /// <summary>Whether an Edge is running on a data directory, or else what is wrong with its lock file. It makes no file.</summary>
    public static (bool IsHeld, string? Problem) Probe(string dataDirectory)
    {
        using var probe = new DataLock(dataDirectory);
        if (Path.Exists(probe.File))
        {
            probe.Try();
        }

        return (probe.IsAnothers, probe.IsAnothers ? null : probe.Problem);
    }

    /// <summary>Whether a service has ever run on a data directory. A copied one may have its journal and no lock.</summary>
    public static bool HasBeenTaken(string dataDirectory) => Path.Exists(new DataLock(dataDirectory).File) || Path.Exists(new JournalReader(dataDirectory).Path);

    /// <summary>Takes the lock, unless it is held already.</summary>
    public void Try()
    {
        try
        {
            // A lock that comes late is kept too, or the next try would take it for another Edge's.
            _ = disk is null ? Hold() : disk.Use(File, Hold);
            (Problem, IsAnothers) = (null, false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            IsAnothers = IsHeldElsewhere(error);
            Problem = IsAnothers
                ? $"Another Edge is using the data directory {dataDirectory}. Stop it, or give this one its own Edge:DataDirectory."
                : $"Edge:DataDirectory is {dataDirectory}, which cannot be written. {error.Message}";
        }
    }

    public void Dispose() => _file?.Dispose();

    // A sharing violation on Windows, and elsewhere EWOULDBLOCK.
    private static bool IsHeldElsewhere(Exception error) => error.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);

    private FileStream Hold() => _file ??= Open();

    private FileStream Open()
    {
        try
        {
            Directory.CreateDirectory(dataDirectory);
            return new FileStream(File, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !IsHeldElsewhere(error) && System.IO.File.Exists(File))
        {
            // On a disk that has turned read-only, the old file still locks.
            return new FileStream(File, FileMode.Open, FileAccess.Read, FileShare.None);
        }
    }
}
