using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Loops;

/// <summary>Runs a law so that nothing it does can reach beyond its own loop.</summary>
internal sealed class GuardedLaw : IPersistent
{
    private const int CleanStepsAfterAFault = 3;

    private readonly Func<IControlLaw> _create;
    private int _probation;

    public GuardedLaw(Func<IControlLaw> create, int outputs)
    {
        _create = create;
        Law = create();
        Input = new LawInput(outputs);
        Output = new LawOutput(outputs, Law.Estimates.Count);
        Output.Clear();
    }

    public IControlLaw Law { get; private set; }

    public LawInput Input { get; }

    public LawOutput Output { get; }

    /// <summary>False from a fault until the fresh law has made a few clean steps.</summary>
    public bool IsSound => _probation == 0;

    /// <returns>Whether the output may be used.</returns>
    public bool Step()
    {
        string? fault;
        try
        {
            Law.Step(Input, Output);
            fault = NonFinite();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            fault = $"{error.GetType().Name}: {error.Message}";
        }

        if (fault is null)
        {
            _probation = Math.Max(0, _probation - 1);
            return true;
        }

        // What went wrong may have poisoned the law's memory.
        Output.Clear();
        if (IsSound)
        {
            Output.Note($"The calculation failed ({fault}). It starts afresh from the configured model.");
        }

        (Law, _probation) = (_create(), CleanStepsAfterAFault);
        return false;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("probation", ref _probation);
        archive.Part("law", Law);
    }

    private string? NonFinite() =>
        !Input.Wash && !Array.TrueForAll(Output.Setpoints, double.IsFinite) ? "a setpoint was not a finite number"
        : Array.Exists(Output.Estimates, double.IsInfinity) ? "an estimate was infinite"
        : null;
}
