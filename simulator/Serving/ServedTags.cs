using Edge.Opc;
using Edge.Opc.Server;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Serving;

/// <summary>The plant's tags and its clock, as variables of a server. Use it inside the server's batch.</summary>
internal sealed class ServedTags
{
    private readonly SimulatedPlant _plant;
    private readonly Dictionary<string, OpcFolder> _folders;
    private readonly (Tag Tag, OpcVariable Variable)[] _variables;
    private readonly OpcVariable _time;
    private TaskCompletionSource _acknowledged = new();

    public ServedTags(OpcServer server, SimulatedPlant plant, double speed)
    {
        _plant = plant;
        _folders = new() { [""] = server.Objects };
        _variables = [.. plant.Tags.Select(tag => (tag, Add(Describe(tag))))];
        _time = Add(new VariableOptions("Clock.Time") { Unit = "s", Description = "Plant time, in whole seconds since 1970." });
        Add(new VariableOptions("Clock.Speed") { InitialValue = speed, Description = "Plant seconds for each real second, or 0 in lockstep." });
        Add(new VariableOptions("Clock.Acknowledge")
        {
            Unit = "s",
            Description = "In lockstep the plant makes one tick when this equals Clock.Time.",
            Writable = true,
            OnWrite = Acknowledge,
        });
        Publish();
    }

    /// <summary>Completes when a client has acknowledged the time that was published last.</summary>
    public Task Acknowledged => _acknowledged.Task;

    public void Publish()
    {
        foreach (var (tag, variable) in _variables)
        {
            variable.Set(tag.Value, tag.Good ? StatusCode.Good : StatusCode.BadSensorFailure);
        }

        _acknowledged = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _time.Set(_plant.Time.ToUnixTimeSeconds());
    }

    public StatusCode Acknowledge(double time)
    {
        if (time == _time.Value)
        {
            _acknowledged.TrySetResult();
        }

        return StatusCode.Good;
    }

    private VariableOptions Describe(Tag tag) => new(tag.Name, Enum.Parse<OpcDataType>(tag.Type.ToString()))
    {
        Unit = tag.Unit,
        Description = tag.Description,
        Writable = tag.Writable,
        OnWrite = value => _plant.Write(tag.Name, value) ? StatusCode.Good : StatusCode.BadUserAccessDenied,
    };

    private OpcVariable Add(VariableOptions variable) => ParentOf(variable.Id).AddVariable(variable with { Name = variable.Id.Split('.')[^1] });

    private OpcFolder ParentOf(string id)
    {
        var path = id[..Math.Max(0, id.LastIndexOf('.'))];
        if (!_folders.TryGetValue(path, out var folder))
        {
            _folders[path] = folder = ParentOf(path).AddFolder(path, path.Split('.')[^1]);
        }

        return folder;
    }
}
