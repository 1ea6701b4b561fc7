using Edge.Opc.Binary;
using Edge.Opc.Security;

namespace Edge.Opc.Services;

[EncodingId(422)]
internal sealed record FindServersRequest(string? EndpointUrl, string?[] LocaleIds, string?[] ServerUris) : IRequest<FindServersResponse>;

[EncodingId(425)]
internal sealed record FindServersResponse(ApplicationDescription[] Servers) : IResponse;

[EncodingId(428)]
internal sealed record GetEndpointsRequest(string? EndpointUrl, string?[] LocaleIds, string?[] ProfileUris) : IRequest<GetEndpointsResponse>;

[EncodingId(431)]
internal sealed record GetEndpointsResponse(EndpointDescription[] Endpoints) : IResponse;

internal enum ApplicationType { Server, Client }

internal enum UserTokenType { Anonymous, UserName, Certificate, IssuedToken }

internal sealed record ApplicationDescription(
    string? Uri, string? ProductUri, LocalizedText Name, ApplicationType Type,
    string? GatewayUri = null, string? DiscoveryProfileUri = null, string?[]? DiscoveryUrls = null)
{
    public const string EdgeProductUri = "urn:edge:opc";
}

internal sealed record UserTokenPolicy(string? PolicyId, UserTokenType Type, string? IssuedTokenType = null, string? IssuerUrl = null, string? PolicyUri = null);

internal sealed record EndpointDescription(
    string? Url, ApplicationDescription Server, byte[]? Certificate, SecurityMode Mode, string? PolicyUri,
    UserTokenPolicy[] Logins, string? TransportProfileUri, byte SecurityLevel)
{
    public const string BinaryTransport = "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary";
}
