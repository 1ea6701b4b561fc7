using Edge.Opc.Services;
using Microsoft.Extensions.Logging;

namespace Edge.Opc.Server;

/// <summary>Hands each request to its service, and turns a refusal into a ServiceFault.</summary>
internal sealed class Dispatcher(OpcServer server, AttributeServices attributes, ILogger log)
{
    public void Dispatch(Exchange exchange)
    {
        try
        {
            if (AnswerOutsideSession(exchange) is { } response)
            {
                exchange.Reply(response);
                return;
            }

            using var batch = server.Batch();
            var session = server.Sessions.Authorize(exchange);
            if (exchange.Request is PublishRequest publish)
            {
                session.Subscriptions.Publish(exchange, publish);
            }
            else
            {
                exchange.Reply(Answer(session, exchange.Request));
            }
        }
        catch (OpcException e)
        {
            if (exchange.Request is CreateSessionRequest or ActivateSessionRequest && e.Status != StatusCode.BadSessionIdInvalid)
            {
                server.Warn(e.Message);
            }

            exchange.Fail(e.Status);
        }
        catch (Exception e)
        {
            log.LogError(e, "The OPC UA server failed on a {Request}.", exchange.Request.GetType().Name);
            exchange.Fail(StatusCode.BadInternalError);
        }
    }

    private IResponse? AnswerOutsideSession(Exchange exchange) => exchange.Request switch
    {
        FindServersRequest => new FindServersResponse([server.Security.Describe(exchange.Connection.Url)]),
        GetEndpointsRequest => new GetEndpointsResponse(server.Security.Endpoints(exchange.Connection.Url)),
        CreateSessionRequest create => server.Sessions.Create(exchange.Connection, create),
        ActivateSessionRequest activate => server.Sessions.Activate(exchange, activate),
        _ => null,
    };

    private IResponse Answer(Session session, IRequest request) => request switch
    {
        WriteRequest write => attributes.Write(write),
        ReadRequest read => attributes.Read(read),
        BrowseRequest browse => session.Browsing.Browse(browse),
        BrowseNextRequest next => session.Browsing.BrowseNext(next),
        TranslatePathsRequest translate => session.Browsing.Translate(translate),
        CreateSubscriptionRequest create => session.Subscriptions.Create(create),
        ModifySubscriptionRequest modify => session.Subscriptions.Modify(modify),
        SetPublishingModeRequest mode => session.Subscriptions.SetMode(mode),
        DeleteSubscriptionsRequest delete => session.Subscriptions.Delete(delete),
        CreateItemsRequest create => session.Subscriptions.CreateItems(create),
        DeleteItemsRequest delete => session.Subscriptions.DeleteItems(delete),
        RepublishRequest republish => session.Subscriptions.Republish(republish),
        CloseSessionRequest => server.Sessions.Close(session),
        _ => throw Operations.Refusal(StatusCode.BadServiceUnsupported),
    };
}
