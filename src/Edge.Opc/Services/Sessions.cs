using Edge.Opc.Binary;
using Edge.Opc.Security;

namespace Edge.Opc.Services;

internal enum TokenRequest { Issue, Renew }

[EncodingId(446)]
internal sealed record OpenSecureChannelRequest(uint Version, TokenRequest Type, SecurityMode Mode, byte[]? Nonce, uint LifetimeMs)
    : IRequest<OpenSecureChannelResponse>;

[EncodingId(449)]
internal sealed record OpenSecureChannelResponse(uint Version, uint ChannelId, uint TokenId, UaTime CreatedAt, uint LifetimeMs, byte[]? Nonce) : IResponse;

[EncodingId(452)]
internal sealed record CloseSecureChannelRequest : IRequest;

[EncodingId(461)]
internal sealed record CreateSessionRequest(
    ApplicationDescription Client, string? ServerUri, string? EndpointUrl, string? SessionName, byte[]? Nonce, byte[]? Certificate,
    double TimeoutMs, uint MaxResponseBytes) : IRequest<CreateSessionResponse>;

[EncodingId(464)]
internal sealed record CreateSessionResponse(
    NodeId SessionId, NodeId AuthenticationToken, double TimeoutMs, byte[]? Nonce, byte[]? Certificate, EndpointDescription[] Endpoints,
    SoftwareCertificate[] SoftwareCertificates, SignatureData Signature, uint MaxRequestBytes) : IResponse;

[EncodingId(467)]
internal sealed record ActivateSessionRequest(
    SignatureData Signature, SoftwareCertificate[] SoftwareCertificates, string?[] LocaleIds, ExtensionObject Identity,
    SignatureData IdentitySignature) : IRequest<ActivateSessionResponse>;

[EncodingId(470)]
internal sealed record ActivateSessionResponse(byte[]? Nonce, StatusCode[] Results, DiagnosticInfo[]? Diagnostics = null) : IResponse;

[EncodingId(473)]
internal sealed record CloseSessionRequest(bool DeleteSubscriptions) : IRequest<CloseSessionResponse>;

[EncodingId(476)]
internal sealed record CloseSessionResponse : IResponse;

internal readonly record struct SignatureData(string? Algorithm, byte[]? Signature);

internal readonly record struct SoftwareCertificate(byte[]? Data, byte[]? Signature);

[EncodingId(321)]
internal sealed record AnonymousToken(string? PolicyId);

[EncodingId(324)]
internal sealed record UserNameToken(string? PolicyId, string? UserName, byte[]? Password, string? Algorithm);
