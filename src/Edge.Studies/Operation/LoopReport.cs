using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service;
using Edge.Service.Dashboard;
using Edge.Service.Trials;
using Edge.Simulator.Serving;
using Edge.Studies.Probes;
using Edge.Studies.Reports;
using Edge.Studies.Trials;

namespace Edge.Studies.Operation;

/// <summary>Which report is wanted of a loop.</summary>
internal sealed record ReportRequest(string Loop, DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    /// <summary>Today's configuration of the loop, for its price and limits; null for the one that the journal has.</summary>
    public LoopOptions? Options { get; init; }

    public double? Price { get; init; }

    public string? Currency { get; init; }

    /// <summary>The report of operation, even of a time with a trial in it.</summary>
    public bool WithoutTrial { get; init; }
}

/// <summary>A loop's trial, or without one its operation, from a single pass over the journal.</summary>
internal sealed class LoopReport : IReport
{
    private readonly Gauges _gauges;
    private readonly OperationTally _tally;
    private readonly List<AlarmTally> _alarms;
    private readonly OutletStanding? _outlet;
    private readonly OperationSection _operation;
    private readonly LabSection _lab;
    private readonly TrialResult? _trial;
    private readonly Price? _price;

    /// <exception cref="UsageException">The journal has nothing of that loop and time.</exception>
    public LoopReport(JournalReader journal, ReportRequest request, CancellationToken stop)
    {
        var (from, to, schedule) = ReportScope.Find(journal, request);
        var recorded = TrialLog.SavedAt(journal, request.Loop, to.AddTicks(-1))?.Options;
        _gauges = new Gauges(Rebuild(request.Loop, recorded ?? request.Options));
        var today = request.Options ?? _gauges.Loop.Options;
        _price = (request.Price ?? today.Trial?.Price ?? recorded?.Trial?.Price) is { } amount ? new Price(amount, request.Currency ?? today.Trial?.Currency ?? recorded?.Trial?.Currency) : null;
        _tally = new OperationTally(_gauges, OutletLimits.Of(today), from, to);
        var (cycle, blocks) = (new CycleReader(_gauges), schedule is null ? null : new TrialBlocks(schedule, _gauges.Outlets.Count, from, to));
        foreach (var record in journal.Records(request.Loop, from, to))
        {
            stop.ThrowIfCancellationRequested();
            cycle.Read(record);
            _tally.Add(cycle);
            blocks?.Add(cycle);
        }

        _trial = blocks is null ? null : new TrialResult(_gauges, blocks);
        _alarms = AlarmTally.Read(journal, request.Loop, _gauges.Loop.Options.Plc, from, to);
        _lab = new LabSection(_gauges.Loop, SampleHistory.Read(Path.GetDirectoryName(journal.Path)!, request.Loop, from, to));
        _outlet = _gauges.Outlets.Count > 0 ? new OutletStanding(_gauges, _tally, _alarms) : null;
        _operation = new OperationSection(_gauges, _tally, _outlet, _alarms);
    }

    public string Sentence => _trial is null ? _operation.Sentence : TrialVerdict.Of(_trial, _price, _outlet).Sentence;

    private bool IsSimulated => _gauges.Loop.Inputs.Any(input => input.Options.Node?.Contains(SimulatorServer.NamespaceUri, StringComparison.Ordinal) == true);

    public object ToJson()
    {
        var (saving, outlet) = (_trial?.Saving, _outlet?.Figures);
        var change = outlet is null ? null : _trial?.Outlets[0].Comparison?.Difference;
        return new
        {
            loop = _gauges.Loop.Name,
            from = _tally.From,
            to = _tally.To,
            simulated = IsSimulated,
            summary = Sentence,
            problem = _trial?.Problem,
            savingShown = saving?.Low > 0,
            savingPercent = saving?.Value,
            savingLow = saving?.Low,
            savingHigh = saving?.High,
            savedPerYear = _trial?.SavedInAYear?.Value,
            worthPerYear = _trial?.SavedInAYear?.Value * _price?.Amount,
            currency = _price?.Currency,
            moreDays = _trial?.ToSettle?.Days,
            outletChange = change?.Value,
            outletMean = outlet?.Mean,
            outletMeanRaw = (outlet?.Raw ?? outlet)?.Mean,
            outletCorrected = outlet?.Raw is not null,
            outletP95 = outlet?.P95,
            outlets = _gauges.Outlets.Select(Outlet).ToList(),
            target = _tally.Whole.Target.Value,
            aboveTarget = _outlet?.IsAboveTarget,
            outletPeak = outlet?.Peak,
            limits = _tally.Limits,
            daysAboveLimit = outlet?.DaysAboveLimit,
            hoursAboveLimit = outlet?.HoursAboveLimit,
            hoursInDoubt = _outlet?.HoursInDoubt,
            resource = _operation.Use,
            controlledPercent = 100 * (_trial?.Controlled ?? _tally.Controlled),
            notControlled = _tally.WhyNot.Select(why => new { why.Reason, why.Hours }).ToList(),
            alarms = _alarms,
            probes = _lab.Scores.ToList(),
            blocks = _trial?.Blocks.Numbers.Select(number => Block(_trial.Blocks, number)),
        };
    }

    public ReportPage ToPage()
    {
        var page = ReportTitle.Page($"{(_trial is null ? "Operation" : "Trial")} of {_gauges.Loop.Name}", _tally.From, _tally.To, IsSimulated);
        if (_trial is null)
        {
            page.Verdict(_operation.Tone, Sentence, OperationSection.NoClaim);
            _operation.WriteFigures(page);
        }
        else
        {
            var section = new TrialSection(_trial, _price);
            section.WriteTo(page.Verdict(TrialVerdict.Of(_trial, _price, _outlet).Tone, Sentence, section.Basis));
        }

        new OutletSection(_gauges, _tally, _lab).WriteTo(page);
        if (_trial?.Use is null)
        {
            _operation.WriteUse(page);
        }

        _operation.WriteTroubles(page);
        _lab.WriteTo(page);
        return page;
    }

    public LoopLine ToLine()
    {
        var loop = _gauges.Loop;
        var meter = _gauges.Resource is { } resource ? LoopMeter.Of(loop, resource).First().Tag : null;
        var line = new LoopLine(loop.Name, IsSimulated, _tally.Hours, _tally.Controlled, _operation.Use, meter, _tally.Limits, _alarms, ToJson());
        return _outlet is null ? line : line.With(_outlet, _tally);
    }

    private static ControlLoop Rebuild(string name, LoopOptions? options)
    {
        try
        {
            return new ControlLoop(name, options ?? throw new UsageException($"The journal does not say how loop '{name}' was configured. Give --config in place of --data."));
        }
        catch (LawDesignException error)
        {
            throw new InvalidDataException($"The journal's configuration of loop '{name}' is no longer valid: {error.Message}", error);
        }
    }

    private static object Block(TrialBlocks blocks, int number)
    {
        var whole = blocks.Whole(number);
        return new
        {
            start = blocks.Schedule.StartOf(number),
            arm = blocks.Schedule.IsEdges(number) ? "Edge" : "Plant",
            usedPerHour = whole.Used.Value,
            flow = whole.Flow.Value,
            load = whole.Load.Value / 1000,
            outlet = whole.Outlets.Length > 0 ? whole.Outlet(0) : double.NaN,
            controlledPercent = Math.Min(100, 100 * whole.Controlled.Sum / blocks.Schedule.Block.TotalHours),
        };
    }

    private object Outlet(Role role, int index)
    {
        var figures = _tally.Outlets[index];
        var change = _trial?.Outlets[index].Comparison?.Difference;
        return new { role, figures.Mean, figures.FlowWeighted, figures.HighestDay, figures.P95, figures.Peak, figures.Raw, change };
    }
}
