namespace Edge.Modbus;

/// <summary>A device's reason for not doing a request: the protocol's exception code.</summary>
internal enum Refusal
{
    None = 0,
    IllegalFunction = 1,
    IllegalAddress = 2,
    IllegalValue = 3,
    DeviceFailure = 4,
    StillWorking = 5,
    Busy = 6,
    GatewayHasNoPath = 10,
    GatewayGetsNoAnswer = 11,
}

internal static class Refusals
{
    public static bool IsFromGateway(this Refusal refusal) => refusal is Refusal.GatewayHasNoPath or Refusal.GatewayGetsNoAnswer;

    /// <summary>Whether any other request would have fared the same.</summary>
    public static bool ConcernsDevice(this Refusal refusal) => refusal is Refusal.StillWorking or Refusal.Busy || refusal.IsFromGateway();

    public static string Explain(this Refusal refusal)
    {
        var meaning = refusal switch
        {
            Refusal.IllegalFunction => "the device does not offer this function",
            Refusal.IllegalAddress => "the device has no such address",
            Refusal.IllegalValue => "the device does not take this value or length",
            Refusal.DeviceFailure => "the device failed to do it",
            Refusal.StillWorking => "the device is still working on it",
            Refusal.Busy => "the device is busy",
            Refusal.GatewayHasNoPath => "the gateway has no path to this unit",
            Refusal.GatewayGetsNoAnswer => "the gateway gets no answer from this unit",
            _ => "the device refuses",
        };
        return $"{meaning} (exception {(int)refusal})";
    }
}
