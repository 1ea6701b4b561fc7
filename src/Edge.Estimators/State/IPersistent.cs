namespace Edge.Estimators.State;

/// <summary>Something whose whole state survives a restart, bit for bit.</summary>
public interface IPersistent
{
    /// <summary>Names each field to the archive. One method both saves and restores, so the two cannot drift apart.</summary>
    void Persist(StateArchive archive);
}
