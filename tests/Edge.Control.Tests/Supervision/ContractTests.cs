namespace Edge.Control.Tests.Supervision;

public class ContractTests
{
    [Fact]
    public void No_sequence_of_faults_breaches_the_contract_with_the_PLC() =>
        FaultSequence.Any.Check(sequence => new ContractRig(sequence).Play(), cases: 10_000);
}
