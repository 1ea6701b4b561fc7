using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>A request, and the way to answer it now or later.</summary>
internal sealed record Exchange(ServerConnection Connection, uint RequestId, RequestHeader Header, IRequest Request)
{
    public void Reply(IResponse response)
    {
        if ((Connection.Server.Rewrite is { } rewrite ? rewrite(this, response) : response) is { } final)
        {
            Connection.Respond(RequestId, Header.Handle, StatusCode.Good, final);
        }
    }

    public void Fail(StatusCode status) => Connection.Respond(RequestId, Header.Handle, status, new ServiceFault());
}
