namespace Edge.Service.Links;

/// <summary>Where a tag is in its PLC. Only its own protocol's link looks inside. The rest compare it and print it.</summary>
internal abstract record TagAddress
{
    public abstract override string ToString();
}
