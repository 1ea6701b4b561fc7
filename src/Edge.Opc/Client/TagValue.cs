using Edge.Opc.Binary;

namespace Edge.Opc.Client;

/// <param name="Value">NaN unless <paramref name="IsNumber"/>. A Boolean is 0 or 1.</param>
/// <param name="IsNumber">False for null, text, an array and the like.</param>
/// <param name="Status">
/// The server's, or ours: BadNotConnected without a link, BadNoCommunication while the subscription is silent,
/// BadWaitingForInitialData before the first value.
/// </param>
public readonly record struct TagValue(double Value, bool IsNumber, StatusCode Status)
{
    public bool IsUsable => Status.IsGood && IsNumber && double.IsFinite(Value);

    public static TagValue Bad(StatusCode status) => new(double.NaN, false, status);

    internal static TagValue Of(DataValue value) => new(value.Value.Number, value.Value.IsNumber, value.Status);
}
