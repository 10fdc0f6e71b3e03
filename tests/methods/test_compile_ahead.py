from hvrpcr.methods.compile_ahead import rehearse_proof, rehearse_q_routes


def test_the_rehearsals_work():
    """In their own process, nobody would see them fail."""
    proof = rehearse_proof()
    assert proof.settled
    assert 0 < rehearse_q_routes() <= proof.cost
