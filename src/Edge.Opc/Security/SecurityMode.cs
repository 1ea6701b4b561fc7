namespace Edge.Opc.Security;

/// <summary>Numbered as on the wire.</summary>
public enum SecurityMode
{
    None = 1,
    Sign = 2,
    SignAndEncrypt = 3,
}
