namespace Edge.Estimators.State;

/// <summary>Some of an object's fields, as a part of their own in an archive.</summary>
internal sealed class Fields(Action<StateArchive> persist) : IPersistent
{
    public void Persist(StateArchive archive) => persist(archive);
}
